package encode

// Join returns a counter over the inputs of two others, either of which may be nil.
func Join(left, right *Totalizer) *Totalizer {
	switch {
	case left == nil:
		return right
	case right == nil:
		return left
	}
	return &Totalizer{size: left.size + right.size, left: left, right: right}
}
