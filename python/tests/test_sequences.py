"""Random sequences of changes and queries, compared with brute force."""

import itertools
import pickle
import random
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import pytest

from slimsat import Result, Solver, Status

Model = frozenset[int]


def scaled(number: Any) -> int:
    """Makes every weight here whole, since brute force on fractions is slow."""
    numerator, denominator = number.as_integer_ratio()
    factor, rest = divmod(420_000, denominator)
    assert rest == 0
    return int(numerator * factor)


@dataclass
class Constraint:
    models: set[Model]  # in which it holds
    label: Hashable
    weight: int = 0  # as `scaled` gives it
    priority: int = 0


class Twin:
    """A Solver, and the same problem as sets of models."""

    def __init__(self, seed: int) -> None:
        self.rng = rng = random.Random(seed)
        self.variables = rng.sample(range(1, rng.choice([8, 2**31])), rng.randint(1, 6))
        self.models = set(map(frozenset, itertools.product(*[(v, -v) for v in self.variables])))
        self.hard: list[Constraint] = []
        self.soft: list[Constraint] = []
        self.blocks: list[set[Model]] = []
        self.priorities = rng.choice([[0], [0], [0, 1], [-2, 0, 7]])
        self.weight: Callable[[], Any] = rng.choice(
            [
                lambda: 1,
                lambda: rng.randint(0, 9),
                lambda: rng.randint(-5, 9),
                lambda: rng.randint(1, 9) << rng.choice([0, 30, 54]),
                lambda: rng.randint(-3, 9) * 10**30,
                lambda: Fraction(rng.randint(-5, 9), rng.randint(1, 7)),
                lambda: Decimal(rng.randint(-50, 900)).scaleb(-rng.randint(0, 3)),
            ]
        )
        self.solver = Solver(seed=seed)
        self.solver.solve(assumptions=self.variables)  # which declares them

    def literals(self, *sizes: int) -> list[int]:
        return [self.rng.choice(self.variables) * self.rng.choice([1, -1]) for _ in range(self.rng.choice(sizes))]

    def add(self) -> None:
        rng = self.rng
        weight = self.weight() if rng.random() < 0.6 else None
        label, priority = (
            rng.choice([None, None, "a", "b", ("c", 1)]),
            0 if weight is None else rng.choice(self.priorities),
        )
        lits = self.literals(0) if rng.random() < 0.02 else self.literals(1, 2, 2, 3, 3, 4)
        if rng.random() < 0.7:
            models = {m for m in self.models if not m.isdisjoint(lits)}
            number = self.solver.add_clause(lits, weight, label=label, priority=priority)
        else:
            coefs, low = [rng.randint(-3, 5) for _ in lits], rng.randint(-3, 3)
            high = low + rng.choice([0, 1, 3, 5, 100])
            models = {
                m for m in self.models if low <= sum(c for c, x in zip(coefs, lits, strict=True) if x in m) <= high
            }
            number = self.solver.add_linear(
                lits, coefs, at_least=low, at_most=high, weight=weight, label=label, priority=priority
            )
        assert number == (None if weight is None else len(self.soft))
        (self.hard if weight is None else self.soft).append(Constraint(models, label, scaled(weight or 0), priority))

    def reweigh(self) -> None:
        if not self.soft:
            return
        number = self.rng.randrange(len(self.soft))
        if self.rng.random() < 0.7:
            weight = self.weight() if self.rng.random() < 0.8 else 0
            self.solver.set_weight(number, weight)
            self.soft[number].weight = scaled(weight)
        else:
            self.soft[number].priority = self.rng.choice(self.priorities)
            self.solver.set_priority(number, self.soft[number].priority)

    def remove(self) -> None:
        if self.blocks:
            self.solver.remove("enumerate")
            self.blocks = []
        elif labels := [c.label for c in self.hard + self.soft if c.label]:
            label = self.rng.choice(labels)
            self.solver.remove(label)
            for c in self.hard:
                c.models = self.models if c.label == label else c.models
            for c in self.soft:
                c.weight = 0 if c.label == label else c.weight

    def copy(self) -> None:
        self.solver = pickle.loads(pickle.dumps(self.solver))

    def allowed(self, assumptions: Iterable[int], constraints: Iterable[set[Model]] | None = None) -> set[Model]:
        if constraints is None:
            constraints = [c.models for c in self.hard] + self.blocks
        return {m for m in self.models.intersection(*constraints) if m.issuperset(assumptions)}

    def costs(self, model: Model) -> list[int]:
        levels = sorted({c.priority for c in self.soft} or {0}, reverse=True)
        paid = [c for c in self.soft if model not in c.models]
        return [sum(c.weight for c in paid if c.priority == level) for level in levels]

    def check_best(self, result: Result | None, allowed: set[Model]) -> Model:
        assert result and result.status is Status.OPTIMAL and result.model is not None
        assert list(map(abs, result.model)) == sorted(self.variables)
        model = frozenset(result.model)
        assert model in allowed
        assert list(map(scaled, result.costs.values())) == self.costs(model) == min(map(self.costs, allowed))
        assert result.cost == result.lower_bound == next(iter(result.costs.values()))
        assert result.falsified == [i for i, c in enumerate(self.soft) if c.weight and model not in c.models]
        assert set(result.falsified_labels) == {self.soft[i].label for i in result.falsified} - {None}
        return model

    def solve(self) -> None:
        assumptions = self.literals(0, 0, 1, 2, 3)
        start = [v * self.rng.choice([1, -1]) for v in self.variables] if self.rng.random() < 0.2 else None
        heard: list[Result] = []
        listener = heard.append if self.rng.random() < 0.3 else None
        result = self.solver.solve(assumptions=assumptions, start=start, on_improve=listener)
        if allowed := self.allowed(assumptions):
            self.check_best(result, allowed)
            assert not listener or heard[-1].costs == result.costs
            assert all(frozenset(r.model or ()) in allowed for r in heard)
        else:
            assert result.status is Status.UNSATISFIABLE and result.model is None and not heard
            assert set(result.failed_assumptions) <= set(assumptions)
            assert not self.allowed(result.failed_assumptions)

    def top(self) -> None:
        assumptions, k = self.literals(0, 0, 1), self.rng.randint(1, 5)
        chosen = self.rng.choice([None, self.literals(0, 1, 2, 3)])
        found, allowed = (self.solver.top(k, distinct_on=chosen, assumptions=assumptions), self.allowed(assumptions))
        for result in found:
            model = self.check_best(result, allowed)
            allowed = {
                m
                for m in allowed
                if any((x in m) != (x in model) for x in (self.variables if chosen is None else chosen))
            }
        assert len(found) == k or (len(found) < k and not allowed and self.solver.status is Status.UNSATISFIABLE)

    def enumerate(self) -> None:
        block, assumptions = self.rng.choice([-1, 0, 1]), self.literals(0, 0, 1)
        for _ in itertools.islice(self.solver.enumerate(block, assumptions=assumptions), 2):
            model = self.check_best(self.solver.result, self.allowed(assumptions))
            satisfied = [c.models for c in self.soft if c.weight and model in c.models]
            falsified = [c.models for c in self.soft if c.weight and model not in c.models]
            ruled_out = {0: {model}, 1: self.models.intersection(*satisfied), -1: self.models.difference(*falsified)}
            self.blocks.append(self.models - ruled_out[block])
        assert self.solver.status is Status.OPTIMAL or not self.allowed(assumptions)

    def explain(self) -> None:
        assumptions = self.literals(0, 1, 2, 3)
        conflict = self.solver.explain(assumptions)
        assert (conflict is None) == bool(self.allowed(assumptions))
        if conflict is None:
            return
        assert conflict.minimal and set(conflict.assumptions) <= set(assumptions)
        assert {self.hard[i].label for i in conflict.hard} - {None} == set(conflict.labels) - {"enumerate"}
        members = [self.allowed([x], []) for x in conflict.assumptions]
        members += [self.hard[i].models for i in conflict.hard if self.hard[i].label is None]
        for label in conflict.labels:
            members.append(
                self.allowed(
                    [], self.blocks if label == "enumerate" else [c.models for c in self.hard if c.label == label]
                )
            )
        assert not self.allowed([], members)
        assert all(self.allowed([], members[:i] + members[i + 1 :]) for i in range(len(members)))


@pytest.mark.filterwarnings("ignore:.*(start|initial).*:slimsat.SolverWarning")
def test_sequences_agree_with_brute_force(pytestconfig: pytest.Config) -> None:
    shares = {
        Twin.add: 28,
        Twin.reweigh: 7,
        Twin.remove: 2,
        Twin.copy: 1,
        Twin.solve: 7,
        Twin.top: 1,
        Twin.enumerate: 1,
        Twin.explain: 3,
    }
    first = pytestconfig.getoption("first_sequence")
    for seed in range(first, first + pytestconfig.getoption("sequences")):
        twin = Twin(seed)
        try:
            for step in [*twin.rng.choices(list(shares), list(shares.values()), k=25), Twin.solve]:
                step(twin)
        except Exception as error:
            raise AssertionError(f"sequence {seed}") from error
