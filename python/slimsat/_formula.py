"""Keeps the books of a problem: it checks each change, and writes it to the journal."""

import math
import os
from array import array
from collections.abc import Hashable, Sequence
from itertools import chain
from typing import IO, Any, Protocol, SupportsIndex

from . import _values, _wire
from ._journal import PLAIN, Journal
from ._values import MAX_INT64, Literals, Weight

MAX_DECLARED = 100_000_000
MAX_COEFFICIENTS = 2**62  # and half of it for a soft constraint, whose indicator doubles them


class Weighted(Protocol):
    """What is read of PySAT's WCNF and WCNFPlus, besides `nv` and `atms` where they exist."""

    @property
    def hard(self) -> Sequence[Literals]: ...
    @property
    def soft(self) -> Sequence[Literals]: ...
    @property
    def wght(self) -> Sequence[Weight]: ...


class Unweighted(Protocol):
    """What is read of PySAT's CNF and CNFPlus, besides `nv` and `atmosts` where they exist."""

    @property
    def clauses(self) -> Sequence[Literals]: ...


Problem = str | os.PathLike[str] | IO[str] | IO[bytes] | Weighted | Unweighted


def is_file(problem: object) -> bool:
    return isinstance(problem, str | os.PathLike) or hasattr(problem, "read")


def file_message(file: Any, hard_cnf: bool) -> bytes:
    """Holds the content, since a path may mean nothing to a helper, or to a later one."""
    if not hasattr(file, "read"):
        with open(file, "rb") as opened:
            return _wire.file(os.fsdecode(file), opened.read(), hard_cnf)
    content = file.read()
    content = content.encode() if isinstance(content, str) else content
    return _wire.file(str(getattr(file, "name", "input")), content, hard_cnf)


class Formula:
    def __init__(self) -> None:
        self.journal = Journal()
        self.num_soft = 0
        self.weight_types: set[type] = set()
        self.names: list[str] | None = None
        self.labels: list[Hashable] = [None]  # by the number that the helper knows
        self.label_numbers: dict[Hashable, int] = {None: 0}
        self.soft_labels: dict[int, Hashable] = {}
        self.declared: set[int] = set()

    def label_number(self, label: Hashable) -> int:
        number = self.label_numbers.setdefault(label, len(self.labels))
        if number == len(self.labels):
            self.labels.append(label)
        return number

    def add_formula(self, formula: Any, hard_cnf: bool) -> None:
        if all(hasattr(formula, name) for name in ("hard", "soft", "wght")):
            hard, soft, weights = formula.hard, formula.soft, formula.wght
        elif hasattr(formula, "clausify") and not hasattr(formula, "nv"):  # its `clauses` are only some
            raise TypeError("expected clauses, not a Boolean expression; convert it with CNF(from_clauses=list(f))")
        elif hasattr(formula, "clauses"):
            hard, soft = (formula.clauses, []) if hard_cnf else ([], formula.clauses)
            weights = [1] * len(soft)
        else:
            raise TypeError(f"expected a path, an open file or a PySAT formula, not {formula!r:.60}")
        declared = _values.bounded(getattr(formula, "nv", 0), "the formula's nv", 0, MAX_DECLARED)
        self.journal.add(_wire.declare(declared), declared)
        self.add_clauses(hard, None, None, 0)
        self.add_clauses(soft, weights, None, 0)
        for constraint in chain(getattr(formula, "atms", ()), getattr(formula, "atmosts", ())):
            self.add_at_most(constraint, None, None, 0)

    def add_clauses(self, clauses: Any, weights: Any, label: Hashable, priority: int) -> range:
        clauses = _values.items(clauses, "clauses")
        if not set(map(type, clauses)) <= {list, tuple}:
            clauses = [_values.items(clause, "literals") for clause in clauses]
        lits, highest = _values.literals(list(chain.from_iterable(clauses)))
        numbers, types = ([], set()) if weights is None else _values.weights(weights)
        if weights is not None and len(numbers) != len(clauses):
            raise ValueError(f"there are {len(numbers)} weights for {len(clauses)} clauses")
        sizes, priority = array("i", map(len, clauses)), _priority(priority, weights)
        self.journal.add(_wire.clauses(self.label_number(label), priority, sizes, lits, numbers), highest)
        self.weight_types |= types
        return range(self.number_soft(len(numbers), label), self.num_soft)

    def add_clause(self, clause: Any, weight: Any, label: Hashable, priority: int) -> int | None:
        """Callers make millions of these calls, so the usual values skip the general checks."""
        if weight is not None and not (type(weight) is int and abs(weight) < MAX_INT64):
            weight = _values.weight(weight)
        if (
            type(clause) is not list
            or priority
            or label is not None
            or not self.journal.add_clause(clause, weight, PLAIN)
        ):
            clause = _values.items(clause, "literals")
            if len(clause) in (2, 3) and _is_list(clause[0]):
                return self.add_at_most(clause, weight, label, priority)
            lits, priority = _values.literals(clause)[0], _priority(priority, weight) if priority else 0
            self.journal.add_clause(lits.tolist(), weight, (self.label_number(label), priority))
        if weight is None:
            return None
        self.weight_types.add(type(weight))
        return self.number_soft(1, label)

    def add_at_most(self, constraint: Any, weight: Weight | None, label: Hashable, priority: int) -> int | None:
        """Adds PySAT's (literals, bound) or (literals, bound, coefficients)."""
        lits, bound, *rest = constraint
        coefs = _values.items(rest[0], "coefficients") if rest else []
        return self.add_linear(lits, coefs or None, None, bound, weight, label, priority)

    def add_linear(
        self,
        literals: Literals,
        coefficients: Any,
        at_least: Any,
        at_most: Any,
        weight: Weight | None,
        label: Hashable,
        priority: int,
    ) -> int | None:
        lits, highest = _values.literals(literals)
        coefs, scale = ([1] * len(lits), 1) if coefficients is None else _values.coefficients(coefficients)
        if len(coefs) != len(lits):
            raise ValueError(f"there are {len(coefs)} coefficients for {len(lits)} literals")
        limit = MAX_COEFFICIENTS if weight is None else MAX_COEFFICIENTS // 2
        if sum(map(abs, coefs)) >= limit:
            advice = " once they are scaled to whole numbers; round them" if scale > 1 else ""
            raise OverflowError(f"the coefficients must add up to less than 2^{limit.bit_length() - 1}{advice}")
        if at_least is None and at_most is None:
            raise TypeError("a linear constraint needs at_least, at_most or both")
        low = -MAX_INT64 if at_least is None else _values.bound(at_least, scale, math.ceil)
        high = MAX_INT64 if at_most is None else _values.bound(at_most, scale, math.floor)
        number, priority = None if weight is None else _values.weight(weight), _priority(priority, weight)
        self.journal.add(_wire.linear(self.label_number(label), priority, lits, coefs, low, high, number), highest)
        if number is None:
            return None
        self.weight_types.add(type(number))
        return self.number_soft(1, label)

    def number_soft(self, count: int, label: Hashable) -> int:
        """Returns the first of the numbers."""
        first = self.num_soft
        self.num_soft += count
        if label is not None:
            self.soft_labels.update(dict.fromkeys(range(first, self.num_soft), label))
        return first

    def soft_number(self, soft: Any) -> int:
        if soft is None:
            raise TypeError("a hard constraint has no weight or priority")
        number = _values.integer(soft, "the number of a soft constraint")
        if not 0 <= number < self.num_soft:
            raise IndexError(f"there is no soft constraint {number}; there are {self.num_soft}, counted from 0")
        return number

    def set_weight(self, soft: SupportsIndex | None, weight: Weight) -> None:
        number = _values.weight(weight)
        self.journal.add(_wire.weight(self.soft_number(soft), number))
        self.weight_types.add(type(number))

    def set_priority(self, soft: SupportsIndex | None, priority: int) -> None:
        self.journal.add(_wire.priority(self.soft_number(soft), _priority(priority, 1)))

    def remove(self, label: Hashable) -> None:
        if label is None or label not in self.label_numbers:
            raise KeyError(f"no constraint has the label {label!r}")
        self.journal.add(_wire.remove(self.label_numbers[label]))
        for soft in [soft for soft, its in self.soft_labels.items() if its == label]:
            self.set_weight(soft, 0)

    def new_var(self) -> int:
        variable = self.journal.highest + 1
        if variable > _values.MAX_VARIABLE:
            raise OverflowError(f"there is no variable above {_values.MAX_VARIABLE}")
        self.journal.add(_wire.declare(variables=[variable]), variable)
        return variable

    def mention(self, literals: Literals) -> list[int]:
        """Checks the literals of a query, whose variables exist from then on."""
        lits, highest = _values.literals(literals)
        if new := set(map(abs, lits)) - self.declared:
            self.journal.add(_wire.declare(variables=new), highest)
            self.declared |= new
        return lits.tolist()


def _is_list(value: Any) -> bool:
    return hasattr(value, "__iter__") and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0


def _priority(priority: Any, weight: object) -> int:
    number = _values.bounded(priority, "a priority", -(2**31), 2**31 - 1)
    if number and weight is None:
        raise ValueError("a hard constraint has no priority; give it a weight")
    return number
