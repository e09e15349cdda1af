"""Solving a problem once."""

import os
from collections.abc import Callable, Iterable
from time import monotonic

from . import _values
from ._formula import Problem
from ._results import Result
from ._solver import Solver, Time
from ._values import Literals, Weight


def solve(
    problem: Problem,
    time: Time | None = None,
    *,
    assumptions: Literals | None = (),
    start: Literals | None = None,
    target: Weight | None = None,
    max_work: int | None = None,
    on_improve: Callable[[Result], object] | None = None,
    threads: int = 1,
    seed: int = 0,
    pipeline: str | os.PathLike[str] | None = None,
    settings: Iterable[str] = (),
    memory: int | None = None,
    hard_cnf: bool = False,
) -> Result:
    """Returns the best solution found within the time, which includes reading, or else an optimal one.

    The arguments are those of `Solver` and `Solver.solve`.
    """
    if problem is None:
        raise TypeError("expected a path, an open file or a PySAT formula, not None")
    deadline = None if time is None else monotonic() + _values.seconds(time)
    with Solver(
        problem, threads=threads, seed=seed, pipeline=pipeline, settings=settings, memory=memory, hard_cnf=hard_cnf
    ) as solver:
        left = None if deadline is None else max(deadline - monotonic(), 1e-9)
        return solver.solve(
            left, assumptions=assumptions, start=start, target=target, max_work=max_work, on_improve=on_improve
        )
