"""Times the binding against its two targets, and exits with 1 if it misses one. It needs PySAT."""

import random
import sys
from collections.abc import Callable
from time import perf_counter
from typing import Any

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

import slimsat

SOLVES, VARIABLES = 1000, 50
CLAUSES, CLAUSE_SECONDS = 1_000_000, 2.0


def clause(rng: random.Random, variables: int, size: int) -> list[int]:
    return [rng.choice([v, -v]) for v in rng.sample(range(1, variables + 1), size)]


def small_problem(seed: int) -> Any:
    """100 hard clauses of three literals, and a weighted preference for each variable."""
    rng, wcnf = random.Random(seed), WCNF()
    wcnf.extend(clause(rng, VARIABLES, 3) for _ in range(2 * VARIABLES))
    for v in range(1, VARIABLES + 1):
        wcnf.append([rng.choice([v, -v])], weight=rng.randint(1, 9))
    return wcnf


def new_solver_each_time(kind: Any, problems: list[Any]) -> list[int]:
    costs = []
    for problem in problems:
        with kind(problem) as solver:
            solver.compute()
            costs.append(solver.cost)
    return costs


def one_solver_with_new_clauses(kind: Any, problems: list[Any]) -> list[int]:
    """Asks for the next best solution after each."""
    costs = []
    with kind(problems[0]) as solver:
        for _ in problems:
            solver.add_clause([-x for x in solver.compute()])
            costs.append(solver.cost)
    return costs


def timed(work: Callable[..., Any], *args: Any) -> tuple[float, Any]:
    started = perf_counter()
    result = work(*args)
    return perf_counter() - started, result


def small_solves() -> bool:
    problems, met = [small_problem(seed) for seed in range(SOLVES)], True
    for workload in new_solver_each_time, one_solver_with_new_clauses:
        ours, costs = timed(workload, slimsat.Solver, problems)
        theirs, expected = timed(workload, RC2, [problem.copy() for problem in problems])  # it changes them
        if costs != expected:
            sys.exit("the optima differ from RC2's")
        print(f"{SOLVES} solves, {workload.__name__.replace('_', ' ')}: {ours:.2f} s, RC2 {theirs:.2f} s")
        met &= ours <= theirs
    return met


def one_by_one(wcnf: Any) -> slimsat.Solver:
    solver = slimsat.Solver()
    for lits in wcnf.hard:
        solver.add_clause(lits)
    for lits, weight in zip(wcnf.soft, wcnf.wght, strict=True):
        solver.add_clause(lits, weight)
    return solver


def deliver(build: Callable[[Any], slimsat.Solver], wcnf: Any) -> None:
    """Additions are buffered, so this waits until the Go solver holds them all."""
    with build(wcnf) as solver:
        solver._check()


def many_clauses() -> bool:
    rng, wcnf, met = random.Random(0), WCNF(), True
    for i in range(CLAUSES):
        wcnf.append(clause(rng, CLAUSES // 4, 3), weight=rng.randint(1, 1000) if i % 5 == 0 else None)
    for name, build in ("as a WCNF", slimsat.Solver), ("by add_clause", one_by_one):
        seconds, _ = timed(deliver, build, wcnf)
        print(f"{CLAUSES} clauses {name}: {seconds:.2f} s, target {CLAUSE_SECONDS:.0f} s")
        met &= seconds < CLAUSE_SECONDS
    return met


if __name__ == "__main__":
    sys.exit(not all([small_solves(), many_clauses()]))
