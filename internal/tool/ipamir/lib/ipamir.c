#include "ipamir.h"

#include <stdlib.h>

#include "_cgo_export.h"

/* A call into Go costs as much as many literals, so they go in batches. */
enum { BATCH = 1024 };

typedef struct {
	uintptr_t handle;
	int (*terminate)(void *);
	void *state;
	int count;
	int32_t lits[BATCH];
} Solver;

static void flush(Solver *s) {
	slimsat_add_hard(s->handle, s->lits, s->count);
	s->count = 0;
}

static uintptr_t handle(void *solver) { return ((Solver *)solver)->handle; }

int slimsat_should_stop(uintptr_t self) {
	Solver *s = (Solver *)self;
	return s->terminate && s->terminate(s->state);
}

const char *ipamir_signature(void) { return slimsat_signature(); }

void *ipamir_init(void) {
	Solver *s = calloc(1, sizeof *s);
	if (s) s->handle = slimsat_init();
	return s;
}

void ipamir_release(void *solver) {
	if (solver) slimsat_release(handle(solver));
	free(solver);
}

void ipamir_add_hard(void *solver, int32_t lit_or_zero) {
	Solver *s = solver;
	s->lits[s->count++] = lit_or_zero;
	if (s->count == BATCH) flush(s);
}

void ipamir_add_soft_lit(void *solver, int32_t lit, uint64_t weight) {
	slimsat_add_soft_lit(handle(solver), lit, weight);
}

void ipamir_assume(void *solver, int32_t lit) { slimsat_assume(handle(solver), lit); }

int ipamir_solve(void *solver) {
	Solver *s = solver;
	flush(s);
	return slimsat_solve(s->handle, (uintptr_t)s, s->terminate != NULL);
}

uint64_t ipamir_val_obj(void *solver) { return slimsat_val_obj(handle(solver)); }

int32_t ipamir_val_lit(void *solver, int32_t lit) { return slimsat_val_lit(handle(solver), lit); }

void ipamir_set_terminate(void *solver, void *state, int (*terminate)(void *state)) {
	Solver *s = solver;
	s->state = state;
	s->terminate = terminate;
}
