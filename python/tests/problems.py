"""Problems that several tests use."""

import random
from dataclasses import dataclass, field
from typing import Any


@dataclass
class Clauses:
    """Stands in for PySAT's WCNF, which slimsat must not need."""

    hard: list[Any] = field(default_factory=list)
    soft: list[Any] = field(default_factory=list)
    wght: list[Any] = field(default_factory=list)


def pick(first: Any = 3, second: Any = 5) -> Clauses:
    """One of two variables must be true, at these prices."""
    return Clauses([[1, 2]], [[-1], [-2]], [first, second])


def endless() -> Clauses:
    """A vertex cover whose solutions come at once, and whose proof is out of reach."""
    rng, vertices = random.Random(1), range(1, 1501)
    edges = [rng.sample(vertices, 2) for _ in range(15_000)]
    return Clauses(edges, [[-v] for v in vertices], [rng.randint(1, 100) for _ in vertices])


def cost_of(problem: Clauses, model: list[int] | None) -> Any:
    assert model is not None
    true = set(model)
    assert not any(true.isdisjoint(clause) for clause in problem.hard)
    return sum(w for clause, w in zip(problem.soft, problem.wght, strict=True) if true.isdisjoint(clause))
