// Package serve is the other end of the Python package: a slim.Solver behind a pipe. It adds what
// Python's callers expect and a Solver lacks: any variable numbers, and weights of any sign and unit.
// Python has checked each value that it sends.
package serve

import (
	"bufio"
	"context"
	"io"
	"time"
)

const bufferSize = 1 << 16

// batch is the requests up to a query or a closing, with what controls that query.
type batch struct {
	requests []request
	arrived  time.Time
	ctx      context.Context
	next     chan struct{} // has an element while the client is ready for an improvement
}

type request struct {
	kind byte
	payload
}

// Serve answers requests for one problem after another, until its input ends.
// It calls ended at that moment, since it may first have to finish a step that cannot be cut short.
func Serve(in io.Reader, out io.Writer, ended func()) {
	batches := make(chan batch, 1)
	go func() {
		readBatches(bufio.NewReaderSize(in, bufferSize), batches)
		ended()
		close(batches)
	}()
	p := new(problem)
	for b := range batches {
		changes, last := b.requests[:len(b.requests)-1], b.requests[len(b.requests)-1]
		if b.requests = nil; last.kind == closeRequest {
			p.close()
			p = new(problem)
			continue
		}
		p.change(changes)
		r := p.answer(b, last.field(), out)
		r.Warnings, p.warnings = p.warnings, nil
		r.send(out, answerReply)
	}
	p.close()
}

// readBatches runs beside the solver, so that it sees at once when a query should stop.
func readBatches(in io.Reader, batches chan<- batch) {
	var header [headerSize]byte
	var requests []request
	var next chan struct{}
	stop := func() {}
	defer func() { stop() }()
	for {
		kind, p, err := readMessage(in, &header)
		if err != nil {
			return
		}
		switch kind {
		case stopRequest:
			stop()
		case nextRequest:
			notify(next)
		case queryRequest, closeRequest:
			stop()
			ctx, cancel := context.WithCancel(context.Background())
			stop, next = cancel, make(chan struct{}, 1)
			notify(next)
			batches <- batch{append(requests, request{kind, p}), time.Now(), ctx, next}
			requests = nil
		default:
			requests = append(requests, request{kind, p})
		}
	}
}

func notify(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
