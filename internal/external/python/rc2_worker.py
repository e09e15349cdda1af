"""The worker for PySAT's RC2, which takes only clauses, and no hint or seed."""

import re
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import pysat
from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF

from protocol import Request, Status, serve

# RC2 clears an interrupt between its SAT calls, so one may not be enough.
INTERRUPT_INTERVAL = 0.005
# Before this release of python-sat, RC2 cannot be interrupted.
OLDEST_PYSAT = "1.8.dev26"


def release(version: str) -> tuple[list[int], float]:
    """Return a key that sorts versions, with "1.8.dev26" before "1.8"."""
    final, _, development = version.partition(".dev")
    number = re.match(r"\d+", development)
    parts = [int(part) for part in re.findall(r"\d+", final)]
    return parts, int(number[0]) if number else float("inf")


@contextmanager
def time_limit(solver: RC2, seconds: float) -> Iterator[threading.Event]:
    """Interrupt the solver after some seconds, and set the yielded event."""
    expired, finished = threading.Event(), threading.Event()

    def watch() -> None:
        delay = seconds
        while not finished.wait(delay):
            expired.set()
            solver.interrupt()
            delay = INTERRUPT_INTERVAL

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield expired
    finally:
        finished.set()
        watcher.join()


def solve(request: Request) -> Status:
    """Solve with RC2's competition settings "b"."""
    formula = WCNF()
    for clause in request.constraints:
        formula.append(clause.lits, weight=clause.weight)
    algorithm = RC2Stratified if len(set(formula.wght)) > 1 else RC2
    with (
        algorithm(formula, solver="g3", adapt=True, exhaust=True, minz=True) as solver,
        time_limit(solver, request.seconds_left()) as expired,
    ):
        model: list[int] | None = solver.compute(expect_interrupt=True)
    if expired.is_set():
        return Status.UNKNOWN
    if model is None:
        return Status.UNSATISFIABLE
    print(f"v {' '.join(map(str, model))} 0\no {solver.cost}")
    return Status.OPTIMAL


def main() -> None:
    """Answer requests until standard input ends."""
    if release(pysat.__version__) < release(OLDEST_PYSAT):
        sys.exit(f"needs python-sat {OLDEST_PYSAT} or later, not {pysat.__version__}")
    serve(solve)
