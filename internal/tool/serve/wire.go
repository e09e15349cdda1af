package serve

import (
	"encoding/binary"
	"encoding/json"
	"io"
)

// A message is a byte for its kind, the size of the rest, and then numbers and fields. Sizes and
// numbers have 64 bits, in the machine's byte order. A field is its size in bytes, and then text
// or a list.

// version must rise with any change to an existing request, since a pickled Solver holds those that built it.
const version = 1

// The requests, with their numbers; and their fields. A label of 0 is none.
// Weights are text, such as "3 -0.5 1e-07 2/3", which is empty for hard constraints.
const (
	openRequest     byte = iota + 1 // version; settings as JSON
	closeRequest                    //
	fileRequest                     // whether a CNF is hard; name, content
	declareRequest                  // n, for the variables up to it; further variables
	clausesRequest                  // label, priority; sizes, literals, weights
	linearRequest                   // label, priority, low, high; literals, coefficients, weight
	weightRequest                   // soft constraint; weight
	priorityRequest                 // soft constraint, priority
	removeRequest                   // label
	blockRequest                    // label, mode; model
	queryRequest                    // query as JSON
	stopRequest                     // ends the last query, if it still runs
	nextRequest                     // asks for the next improvement
	hardRequest                     // label; literals, with a 0 after each clause
)

// Only a query has replies, and its answer is the last. Each has three fields:
// a head as JSON, a model, and the soft constraints that the model falsifies.
const (
	answerReply byte = iota + 1
	solutionReply
	improvementReply
)

const headerSize, numberSize = 9, 8

var order = binary.NativeEndian

// payload is what is left to read of a message.
type payload []byte

func readMessage(r io.Reader, header *[headerSize]byte) (kind byte, p payload, err error) {
	if _, err := io.ReadFull(r, header[:]); err != nil {
		return 0, nil, err
	}
	p = make(payload, order.Uint64(header[1:]))
	_, err = io.ReadFull(r, p)
	return header[0], p, err
}

func (p *payload) take(size int64) []byte {
	taken := (*p)[:size]
	*p = (*p)[size:]
	return taken
}

func (p *payload) number() int64 { return int64(order.Uint64(p.take(numberSize))) }

func (p *payload) field() []byte { return p.take(p.number()) }

func (p *payload) int32s() []int32 {
	field := p.field()
	list := make([]int32, len(field)/4)
	for i := range list {
		list[i] = int32(order.Uint32(field[4*i:]))
	}
	return list
}

func (p *payload) int64s() []int64 {
	field := payload(p.field())
	list := make([]int64, len(field)/numberSize)
	for i := range list {
		list[i] = field.number()
	}
	return list
}

// reply holds what any reply may say. Costs are exact, and written as weights are.
type reply struct {
	Error    string   `json:"error,omitempty"`
	Fault    fault    `json:"fault,omitempty"`
	Warnings []string `json:"warnings,omitempty"`

	Status string         `json:"status,omitempty"`
	Costs  map[int]string `json:"costs,omitempty"` // only with a model
	Bound  string         `json:"bound,omitempty"`
	// Assumptions are the failed ones, or those of a conflict.
	Assumptions []int32 `json:"assumptions,omitempty"`

	Hard    []int32  `json:"hard,omitempty"`
	Labels  []string `json:"labels,omitempty"`
	Lines   []int    `json:"lines,omitempty"`
	Minimal bool     `json:"minimal,omitempty"`

	File *fileFacts `json:"file,omitempty"`

	model, falsified []int32
}

// fault says which kind of exception an error becomes.
type fault string

const (
	badInput    fault = "input"
	overflow    fault = "overflow"
	solverFault fault = "solver"
)

func failure(f fault, err error) reply { return reply{Error: err.Error(), Fault: f} }

// send leaves any error to the reader of requests, which then meets the end of its input.
func (r reply) send(w io.Writer, kind byte) {
	head, _ := json.Marshal(r) // it holds nothing that could fail
	size := 3*numberSize + len(head) + 4*(len(r.model)+len(r.falsified))
	b := order.AppendUint64(append(make([]byte, 0, headerSize+size), kind), uint64(size))
	b = append(order.AppendUint64(b, uint64(len(head))), head...)
	for _, list := range [][]int32{r.model, r.falsified} {
		b = order.AppendUint64(b, uint64(4*len(list)))
		for _, n := range list {
			b = order.AppendUint32(b, uint32(n))
		}
	}
	w.Write(b)
}
