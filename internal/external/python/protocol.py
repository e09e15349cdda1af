"""What the workers share. Each solves a stream of instances, so Python starts once.

A request has a line for each constraint, with "h" as the weight of a hard one:

    WEIGHT LITERAL... 0                           a clause
    sum WEIGHT LEAST MOST COEF LITERAL ...        a linear constraint
    xor WEIGHT ODD LITERAL...                     a parity; ODD is 0 or 1

Then come "hint BITS", if a solution is known, and "solve SECONDS SEED VARIABLES".
The reply has a "v" line for each solution, as it is found, and ends with an "s" line.
"""

import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum


class Status(Enum):
    """How a solve ended, in the words of an "s" line."""

    UNKNOWN = "UNKNOWN"
    OPTIMAL = "OPTIMUM FOUND"
    UNSATISFIABLE = "UNSATISFIABLE"


def is_true(lit: int, values: Sequence[bool]) -> bool:
    """Return the value of a literal, whose variable counts from 1."""
    return values[abs(lit) - 1] == (lit > 0)


@dataclass(slots=True)
class Clause:
    """At least one of the literals is true. The weight is None if it is hard."""

    weight: int | None
    lits: list[int]

    def holds(self, values: Sequence[bool]) -> bool:
        return any(is_true(lit, values) for lit in self.lits)


@dataclass(slots=True)
class Sum:
    """The positive coefficients of the true literals add up to from least to most."""

    weight: int | None
    lits: list[int]
    coefs: list[int]
    least: int
    most: int

    def holds(self, values: Sequence[bool]) -> bool:
        terms = zip(self.coefs, self.lits, strict=True)
        value = sum(coef for coef, lit in terms if is_true(lit, values))
        return self.least <= value <= self.most


@dataclass(slots=True)
class Parity:
    """The number of true literals is odd, or is even."""

    weight: int | None
    lits: list[int]
    odd: bool

    def holds(self, values: Sequence[bool]) -> bool:
        return sum(is_true(lit, values) for lit in self.lits) % 2 == self.odd


Constraint = Clause | Sum | Parity


@dataclass
class Request:
    """An instance, and the terms on which to solve it."""

    constraints: list[Constraint] = field(default_factory=list)
    num_vars: int = 0
    hint: list[bool] = field(default_factory=list)
    seed: int = 0
    deadline: float = 0

    def seconds_left(self) -> float:
        return max(0, self.deadline - time.monotonic())

    def cost(self, values: Sequence[bool]) -> int | None:
        """Return the exact cost of a solution, or None if it is not one."""
        cost = 0
        for constraint in self.constraints:
            if not constraint.holds(values):
                if constraint.weight is None:
                    return None
                cost += constraint.weight
        return cost


class Relaxation:
    """A request as hard constraints and a linear objective.

    Each soft constraint, other than a unit, gets a new variable that lifts it.
    """

    def __init__(self, request: Request) -> None:
        self.num_vars = request.num_vars
        self.hint = list(request.hint)
        # Each constraint with the variable that lifts it, or with 0.
        self.constraints: list[tuple[Constraint, int]] = []
        # The weights that are paid, and the literals that must be true for that.
        self.weights: list[int] = []
        self.paid: list[int] = []
        for constraint in request.constraints:
            if constraint.weight is None:
                self.constraints.append((constraint, 0))
                continue
            self.weights.append(constraint.weight)
            if isinstance(constraint, Clause) and len(constraint.lits) == 1:
                self.paid.append(-constraint.lits[0])
                continue
            self.num_vars += 1
            self.paid.append(self.num_vars)
            self.constraints.append((constraint, self.num_vars))
            if request.hint:
                self.hint.append(not constraint.holds(request.hint))


def report(values: Iterable[object]) -> None:
    """Send a solution at once, since the worker may be killed before it ends."""
    print("v", "".join("1" if value else "0" for value in values), flush=True)


def parse_constraint(words: list[bytes]) -> Constraint:
    """Return the constraint on a line of a request."""
    kind = words.pop(0) if words[0] in (b"sum", b"xor") else b"clause"
    weight = None if words[0] == b"h" else int(words[0])
    numbers = list(map(int, words[1:]))
    if kind == b"clause":
        return Clause(weight, numbers[:-1])
    if kind == b"xor":
        return Parity(weight, numbers[1:], odd=numbers[0] == 1)
    least, most = numbers[:2]
    if least > most:
        return Clause(weight, [])
    return Sum(weight, numbers[3::2], numbers[2::2], least, most)


def serve(solve: Callable[[Request], Status]) -> None:
    """Answer requests until standard input ends. Reading one is part of its time."""
    request = Request()
    for line in sys.stdin.buffer:
        request.deadline = request.deadline or time.monotonic()
        match line.split():
            case [b"hint", bits]:
                request.hint = [bit == ord("1") for bit in bits]
            case [b"solve", seconds, seed, num_vars]:
                request.deadline += float(seconds)
                request.seed, request.num_vars = int(seed), int(num_vars)
                print("s", solve(request).value, flush=True)
                request = Request()
            case words:
                request.constraints.append(parse_constraint(words))
