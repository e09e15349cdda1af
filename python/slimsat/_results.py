"""What a query returns."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum
from fractions import Fraction

Cost = int | float | Decimal | Fraction


class SolverWarning(UserWarning):
    """A likely slip in the input, or a fault that the search survived."""


class Status(str, Enum):
    """What a solve has established. The values are those of the command's "s" line."""

    UNKNOWN = "UNKNOWN"
    SATISFIABLE = "SATISFIABLE"
    OPTIMAL = "OPTIMUM FOUND"
    UNSATISFIABLE = "UNSATISFIABLE"

    def __str__(self) -> str:
        return self.value


@dataclass(frozen=True, kw_only=True)
class Result:
    """The outcome of a solve, or one improvement on the way."""

    status: Status
    cost: Cost | None
    """The cost of the model in the problem's own units, at the highest priority if there are several."""
    lower_bound: Cost
    """No solution has a better `cost`. For a file that maximizes, it is an upper bound."""
    model: list[int] | None = field(repr=False)
    """A DIMACS literal for each variable, in ascending order."""
    falsified: list[int] = field(repr=False)
    """The soft constraints that the model falsifies, numbered from 0 in the order of their addition."""
    falsified_labels: list[Hashable] = field(repr=False)
    """The labels that occur among `falsified`."""
    costs: dict[int, Cost] = field(repr=False)
    """The cost at each priority, highest first."""
    failed_assumptions: list[int] = field(repr=False)
    """If unsatisfiable, assumptions that cannot all hold."""
    names: list[str] | None = field(repr=False)
    """For an OPB or WBO file, the names of variables 1, 2 and so on."""
    interrupted: bool
    """Whether Ctrl-C, `interrupt` or the callback cut the search short."""
    seconds: float


@dataclass(frozen=True, kw_only=True)
class Conflict:
    """Hard constraints and assumptions that cannot hold together."""

    labels: list[Hashable]
    """Each stands for all the hard constraints that carry it."""
    assumptions: list[int]
    hard: list[int]
    """The constraints, labelled or not, numbered from 0 among the hard ones in the order of their addition."""
    lines: list[int]
    """The lines of those that came from a file."""
    minimal: bool
    """Whether the rest can hold once any one label, unlabelled constraint or assumption is dropped."""
