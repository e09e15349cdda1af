/* Tests the IPAMIR library as an application uses it. Usage: ipamir SEQUENCES */
#include "ipamir.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) ((condition) ? (void)0 : fail(__LINE__, #condition))

enum { STOPPED = 0, SOLUTION = 10, NO_SOLUTION = 20, OPTIMUM = 30, REFUSED = 40 };
enum { MAX_VARS = 9, STEPS = 30, THREADS = 2 };

static __thread long sequence = -1;

static void fail(int line, const char *condition) {
	fprintf(stderr, "ipamir.c:%d: %s is false (sequence %ld)\n", line, condition, sequence);
	exit(1);
}

static uint32_t draw(uint64_t *state, uint32_t below) {
	*state = *state * 6364136223846793005u + 1442695040888963407u;
	return (*state >> 33) % below;
}

static void add_clause(void *s, int32_t a, int32_t b) {
	ipamir_add_hard(s, a);
	if (b) ipamir_add_hard(s, b);
	ipamir_add_hard(s, 0);
}

/* A solver, and what brute force needs to know of its problem. Literal 2v+1 is v being true. */
typedef struct {
	void *solver;
	uint64_t random;
	int vars;
	int32_t names[MAX_VARS];
	char forbidden[1 << MAX_VARS];
	uint64_t weights[2 * MAX_VARS];
} Twin;

static int holds(int assignment, int lit) { return (assignment >> lit / 2 & 1) == lit % 2; }

static int32_t name(const Twin *t, int lit) { return lit % 2 ? t->names[lit / 2] : -t->names[lit / 2]; }

static uint64_t cost(const Twin *t, int assignment) {
	uint64_t sum = 0;
	for (int lit = 0; lit < 2 * t->vars; lit++) sum += holds(assignment, lit) ? t->weights[lit] : 0;
	return sum;
}

static int never(void *state) { return state != NULL; }

static void open_twin(Twin *t, uint64_t seed) {
	*t = (Twin){.solver = ipamir_init(), .random = seed * 0x9e3779b97f4a7c15u + 1};
	t->vars = 1 + draw(&t->random, MAX_VARS);
	int sparse = draw(&t->random, 2);
	for (int v = 0; v < t->vars; v++)
		t->names[v] = sparse ? INT32_MAX - v - MAX_VARS * (int32_t)draw(&t->random, INT32_MAX / MAX_VARS - 1) : v + 1;
	if (draw(&t->random, 2)) ipamir_set_terminate(t->solver, NULL, never);
}

static void add_hard(Twin *t) {
	int lits[4], size = draw(&t->random, 200) ? 1 + draw(&t->random, 4) : 0;
	for (int i = 0; i < size; i++) ipamir_add_hard(t->solver, name(t, lits[i] = draw(&t->random, 2 * t->vars)));
	ipamir_add_hard(t->solver, 0);
	for (int a = 0; a < 1 << t->vars; a++) {
		int satisfied = 0;
		for (int i = 0; i < size; i++) satisfied |= holds(a, lits[i]);
		t->forbidden[a] |= !satisfied;
	}
}

static void set_weight(Twin *t) {
	int lit = draw(&t->random, 2 * t->vars);
	t->weights[lit] = (uint64_t)draw(&t->random, 8) << (draw(&t->random, 8) ? 0 : 56);
	ipamir_add_soft_lit(t->solver, name(t, lit), t->weights[lit]);
}

static void solve(Twin *t) {
	char forbidden[1 << MAX_VARS];
	memcpy(forbidden, t->forbidden, sizeof forbidden);
	for (int count = draw(&t->random, 3); count > 0; count--) {
		int lit = draw(&t->random, 2 * t->vars);
		ipamir_assume(t->solver, name(t, lit));
		for (int a = 0; a < 1 << t->vars; a++) forbidden[a] |= !holds(a, lit);
	}
	uint64_t best = UINT64_MAX;
	for (int a = 0; a < 1 << t->vars; a++)
		if (!forbidden[a] && cost(t, a) < best) best = cost(t, a);
	CHECK(ipamir_solve(t->solver) == (best == UINT64_MAX ? NO_SOLUTION : OPTIMUM));
	if (best == UINT64_MAX) return;
	int model = 0;
	for (int v = 0; v < t->vars; v++) {
		int32_t value = ipamir_val_lit(t->solver, t->names[v]);
		CHECK(abs(value) == t->names[v] && ipamir_val_lit(t->solver, -t->names[v]) == value);
		model |= (value > 0) << v;
	}
	CHECK(!forbidden[model] && cost(t, model) == best && ipamir_val_obj(t->solver) == best);
}

static long sequences;

/* Each thread takes its share of the sequences, two at a time and in turns. */
static void *agree_with_brute_force(void *thread) {
	for (long first = 2 * (intptr_t)thread; first < sequences; first += 2 * THREADS) {
		Twin twins[2];
		for (int i = 0; i < 2; i++) open_twin(&twins[i], first + i);
		for (int step = 0; step < 2 * STEPS; step++) {
			Twin *t = &twins[step % 2];
			sequence = first + step % 2;
			int choice = draw(&t->random, 10);
			(choice < 3 ? add_hard : choice < 8 ? set_weight : solve)(t);
		}
		for (int i = 0; i < 2; i++) {
			solve(&twins[i]);
			ipamir_release(twins[i].solver);
		}
	}
	return NULL;
}

static void refuse_large_weights_until_they_shrink(void) {
	void *s = ipamir_init();
	add_clause(s, 1, 0);
	add_clause(s, 2, 0);
	ipamir_add_soft_lit(s, 1, (uint64_t)INT64_MAX + 1);
	CHECK(ipamir_solve(s) == REFUSED && ipamir_solve(s) == REFUSED);
	ipamir_add_soft_lit(s, 1, UINT64_MAX);
	CHECK(ipamir_solve(s) == REFUSED && ipamir_val_obj(s) == 0 && ipamir_val_lit(s, 1) == 0);
	ipamir_add_soft_lit(s, 1, INT64_MAX);
	ipamir_add_soft_lit(s, 2, INT64_MAX);
	CHECK(ipamir_solve(s) == OPTIMUM && ipamir_val_obj(s) == UINT64_MAX - 1);
	ipamir_add_soft_lit(s, 3, 2);
	CHECK(ipamir_solve(s) == REFUSED);
	ipamir_add_soft_lit(s, 2, 5);
	CHECK(ipamir_solve(s) == OPTIMUM && ipamir_val_obj(s) == (uint64_t)INT64_MAX + 5);
	ipamir_release(s);
}

static void refuse_bad_calls(void) {
	void *s = ipamir_init();
	CHECK(ipamir_solve(s) == OPTIMUM && ipamir_val_obj(s) == 0 && ipamir_val_lit(s, INT32_MAX) == -INT32_MAX);
	ipamir_add_hard(s, 1);
	CHECK(ipamir_solve(s) == REFUSED);
	ipamir_add_hard(s, 0);
	CHECK(ipamir_solve(s) == OPTIMUM && ipamir_val_lit(s, 1) == 1);
	ipamir_release(s);
	for (int call = 0; call < 5; call++) {
		int32_t bad = call % 2 ? 0 : INT32_MIN;
		s = ipamir_init();
		if (call < 2) ipamir_assume(s, bad);
		else if (call < 4) ipamir_add_soft_lit(s, bad, 1);
		else add_clause(s, bad, 1);
		CHECK(ipamir_solve(s) == REFUSED && ipamir_solve(s) == REFUSED);
		ipamir_release(s);
	}
}

typedef struct {
	pthread_t thread;
	long polls_left;
} Patience;

static int lose_patience(void *state) {
	Patience *p = state;
	CHECK(pthread_equal(p->thread, pthread_self()));
	return p->polls_left-- <= 0;
}

/* A large random vertex cover, whose optimum is out of reach. */
static void stop_on_request(void) {
	enum { VERTICES = 2000 };
	void *s = ipamir_init();
	uint64_t random = 1, covered = 0;
	for (int e = 0; e < 10 * VERTICES; e++) add_clause(s, 1 + draw(&random, VERTICES), 1 + draw(&random, VERTICES));
	for (int v = 1; v <= VERTICES; v++) ipamir_add_soft_lit(s, v, 1);
	Patience patience = {pthread_self(), 0};
	ipamir_set_terminate(s, &patience, lose_patience);
	int code = ipamir_solve(s);
	CHECK(code == STOPPED);
	for (long polls = 10; code == STOPPED; polls *= 2) {
		patience.polls_left = polls;
		code = ipamir_solve(s);
		CHECK(patience.polls_left < 0);
	}
	for (int v = 1; v <= VERTICES; v++) covered += ipamir_val_lit(s, v) > 0;
	CHECK(code == SOLUTION && ipamir_val_obj(s) == covered);

	ipamir_set_terminate(s, NULL, NULL);
	for (int v = 1; v <= VERTICES; v++) ipamir_assume(s, v);
	CHECK(ipamir_solve(s) == OPTIMUM && ipamir_val_obj(s) == VERTICES);
	ipamir_release(s);
}

int main(int argc, char **argv) {
	CHECK(argc == 2 && (sequences = atol(argv[1])) > 0);
	CHECK(strncmp(ipamir_signature(), "slimsat-", 8) == 0 && strchr(ipamir_signature(), '.'));
	refuse_large_weights_until_they_shrink();
	refuse_bad_calls();
	stop_on_request();
	pthread_t threads[THREADS];
	for (intptr_t i = 0; i < THREADS; i++) CHECK(!pthread_create(&threads[i], NULL, agree_with_brute_force, (void *)i));
	for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
	return 0;
}
