// Command lib is the IPAMIR library. packaging/ipamir builds it.
package main

/*
#include <stdint.h>

int slimsat_should_stop(uintptr_t self);
*/
import "C"

import (
	"runtime/cgo"
	"sync"
	"unsafe"

	"github.com/slimsat/slimsat/internal/tool/ipamir"
)

// version is set by the linker.
var version = "devel"

var signature = sync.OnceValue(func() *C.char { return C.CString("slimsat-" + version) })

func main() {}

func solver(handle C.uintptr_t) *ipamir.Solver { return cgo.Handle(handle).Value().(*ipamir.Solver) }

//export slimsat_signature
func slimsat_signature() *C.char { return signature() }

//export slimsat_init
func slimsat_init() C.uintptr_t { return C.uintptr_t(cgo.NewHandle(ipamir.New())) }

//export slimsat_release
func slimsat_release(handle C.uintptr_t) {
	solver(handle).Release()
	cgo.Handle(handle).Delete()
}

//export slimsat_add_hard
func slimsat_add_hard(handle C.uintptr_t, lits *C.int32_t, count C.int) {
	s := solver(handle)
	for _, l := range unsafe.Slice(lits, count) {
		s.AddHard(int32(l))
	}
}

//export slimsat_add_soft_lit
func slimsat_add_soft_lit(handle C.uintptr_t, lit C.int32_t, weight C.uint64_t) {
	solver(handle).AddSoftLit(int32(lit), uint64(weight))
}

//export slimsat_assume
func slimsat_assume(handle C.uintptr_t, lit C.int32_t) { solver(handle).Assume(int32(lit)) }

//export slimsat_solve
func slimsat_solve(handle, self C.uintptr_t, polls C.int) C.int {
	s := solver(handle)
	if s.Terminate = nil; polls != 0 {
		s.Terminate = func() bool { return C.slimsat_should_stop(self) != 0 }
	}
	return C.int(s.Solve())
}

//export slimsat_val_obj
func slimsat_val_obj(handle C.uintptr_t) C.uint64_t { return C.uint64_t(solver(handle).Objective()) }

//export slimsat_val_lit
func slimsat_val_lit(handle C.uintptr_t, lit C.int32_t) C.int32_t {
	return C.int32_t(solver(handle).Value(int32(lit)))
}
