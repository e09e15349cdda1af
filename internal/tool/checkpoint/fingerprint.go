package checkpoint

import "github.com/slimsat/slimsat/wcnf"

// Fingerprint identifies an instance, as a checkpoint does.
func Fingerprint(f *wcnf.Formula) string { return fingerprint(f) }
