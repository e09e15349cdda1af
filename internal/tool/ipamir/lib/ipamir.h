/* slimsat's IPAMIR interface, for incremental MaxSAT.
 *
 * A literal is a variable from 1 to INT32_MAX, or its negation. Any number of solvers
 * may exist and run at once, but only one thread at a time may use each. */
#ifndef SLIMSAT_IPAMIR_H
#define SLIMSAT_IPAMIR_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* "slimsat-" and the version. */
const char *ipamir_signature(void);

/* Makes a solver with an empty problem, or returns NULL for lack of memory. */
void *ipamir_init(void);
void ipamir_release(void *solver);

/* Extends the open hard clause by a literal, or ends it with 0. */
void ipamir_add_hard(void *solver, int32_t lit_or_zero);

/* Charges the weight whenever lit is TRUE, in place of any earlier weight of lit. */
void ipamir_add_soft_lit(void *solver, int32_t lit, uint64_t weight);

/* Makes lit hold in the next solve only. */
void ipamir_assume(void *solver, int32_t lit);

/* 30  an optimal solution
 * 20  there is none under the assumptions
 * 10  stopped, with a solution
 *  0  stopped, without one
 * 40  refused: a clause is open, a weight is 2^63 or more, the weights sum to 2^64-1 or
 *     more, there are over 100 million variables, or 0 or INT32_MIN was given as a literal */
int ipamir_solve(void *solver);

/* After 10 or 30, these give the cost, and whichever of lit and -lit is true. Otherwise they give 0. */
uint64_t ipamir_val_obj(void *solver);
int32_t ipamir_val_lit(void *solver, int32_t lit);

/* Has each solve call terminate(state) on the thread that called it, at the start and
 * every few milliseconds, and stop once that returns non-zero. NULL ends the polling. */
void ipamir_set_terminate(void *solver, void *state, int (*terminate)(void *state));

#ifdef __cplusplus
}
#endif

#endif
