"""Numbers of every type, and bad input."""

import itertools
import math
import random
from collections.abc import Callable
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import pytest
from problems import Clauses, cost_of, endless, pick
from pysat.formula import Atom

import slimsat
from slimsat import Result, Solver, SolverWarning, Status


@pytest.mark.parametrize(
    ("first", "second", "cost"),
    [
        (True, 2, 1),
        (np.True_, np.int8(2), 1),
        (np.uint64(2**63 - 2), 2**63 - 1, 2**63 - 2),
        (2**80, 2**81, 2**80),
        (0, 1, 0),
        (-4, 1, -4),
        (0.1, 0.3, 0.1),
        (2.0, 3, 2.0),
        (1e-300, 3e-300, 1e-300),
        (np.float32(0.25), np.float64(0.5), 0.25),
        (np.array(0.5), 1, 0.5),
        (Decimal("0.10"), 1, Decimal("0.1")),
        (Decimal("1E+2"), 101, Decimal(100)),
        (Fraction(1, 3), Decimal("0.34"), Fraction(1, 3)),
    ],
)
def test_a_cost_is_exact_and_has_the_weights_type(first: Any, second: Any, cost: Any) -> None:
    solver = Solver()
    solver.add_clause([1, 2])
    solver.add_clause([-1], first)
    solver.add_clause([-2], second)
    for result in solver.solve(), slimsat.solve(pick(first, second)):
        assert (result.status, result.model) == (Status.OPTIMAL, [1, -2])
        assert (result.cost, type(result.cost), result.lower_bound) == (cost, type(cost), cost)


def test_floats_count_as_they_print() -> None:
    solver = Solver(Clauses([], [[1], [1], [-1]], [0.1, 0.2, 0.3]))
    assert [r.cost for r in solver.top(2)] == [0.3, 0.3]


@pytest.mark.parametrize("weight", [random.Random.random, lambda rng: Fraction(1, rng.randrange(10**8, 10**9))])
def test_weights_too_fine_for_63_bits_still_give_the_optimum(weight: Callable[[random.Random], Any]) -> None:
    rng = random.Random(1)
    soft = [[rng.choice([v, -v]) for v in rng.sample(range(1, 7), 2)] for _ in range(400)]
    problem = Clauses([], soft, [weight(rng) for _ in soft])
    best = min(cost_of(problem, list(m)) for m in itertools.product(*[(v, -v) for v in range(1, 7)]))
    result = slimsat.solve(problem)
    assert result.status is Status.OPTIMAL and cost_of(problem, result.model) == best
    assert result.cost == pytest.approx(best, rel=1e-12) and result.cost is not None
    assert float(result.cost) * (1 - 1e-9) <= float(result.lower_bound) <= float(result.cost)


def test_rounding_that_hides_the_cost_forfeits_the_claim_of_optimality() -> None:
    problem = Clauses([[1, 2]], [[-1], [-2], [3]], [0.5, 0.25, 1e40])
    with pytest.warns(SolverWarning, match="priority="):
        result = slimsat.solve(problem)
    assert (result.status, result.cost) == (Status.SATISFIABLE, cost_of(problem, result.model))
    assert float(result.lower_bound) <= 0.25


def test_whole_weights_that_cannot_fit_are_refused_until_they_do() -> None:
    solver = Solver(Clauses([[1, 2, 3]], [[-1], [-2], [-3]], [2**70 + 2, 2**70 + 1, 2**70]))
    with pytest.raises(OverflowError, match="priority="):
        solver.compute()
    solver.set_priority(0, 1)
    assert solver.solve().costs == {1: 0, 0: 2**70}


@pytest.mark.parametrize("seed", range(25))
def test_objectives_ranked_by_multiplying_weights_may_pass_64_bits(seed: int) -> None:
    rng, variables = random.Random(seed), range(1, 6)
    clauses = [[rng.choice([v, -v]) for v in rng.sample(variables, 2)] for _ in range(18)]
    weights = [rng.randint(-3, 9) * 10 ** (13 * (i % 4)) for i in range(16)]
    problem = Clauses([*clauses[16:], *([v, -v] for v in variables)], clauses[:16], weights)
    models = [list(m) for m in itertools.product(*[(v, -v) for v in variables])]
    models = [m for m in models if not any(map(set(m).isdisjoint, problem.hard))]
    solver = Solver(problem)
    solver.add_clause([1], 1, priority=-1)
    for factor in 10**60, 1, 0:  # tiers come and go
        weights[0] = factor
        solver.set_weight(0, factor)
        costs = sorted((cost_of(problem, m), int(-1 in m)) for m in models)
        heard: list[slimsat.Result] = []
        result = solver.solve(on_improve=heard.append)
        assert (result.status, result.lower_bound) == (Status.OPTIMAL, costs[0][0])
        assert tuple(result.costs.values()) == costs[0] and cost_of(problem, result.model) == result.cost
        assert all(r.lower_bound <= costs[0][0] and r.cost == cost_of(problem, r.model) for r in heard)
        assert [r.cost for r in solver.top(6)] == [cost for cost, _ in costs[:6]]
        target = costs[1][0] - 1
        cost = solver.solve(target=target, start=max(models, key=lambda m: cost_of(problem, m))).cost
        assert cost is not None and cost <= max(target, costs[0][0])


@pytest.mark.parametrize("seed", range(20))
def test_coefficients_and_bounds_may_be_fractions(seed: int) -> None:
    rng = random.Random(seed)
    tenths, low = [rng.randint(-9, 9) for _ in range(4)], rng.randint(-60, 60)
    high = rng.choice([low + 30, low + 95, math.inf])
    solver = Solver()
    solver.add_linear([1, 2, 3, 4], np.array(tenths) / 10, at_least=low / 100, at_most=high / 100)
    models = [list(m) for m in itertools.product(*[(-v, v) for v in range(1, 5)])]
    expected = [m for m in models if low <= 10 * sum(tenths[x - 1] for x in m if x > 0) <= high]
    assert sorted(solver.enumerate()) == expected


def test_a_total_may_pass_the_limit_between_solves() -> None:
    solver = Solver(Clauses([[1]], [[-1]] * 3, [1, 2**63 - 2, 2**63 - 1]))
    assert solver.solve().cost == 2**64 - 2
    solver.set_weight(0, 2**63 - 1)
    solver.set_weight(2, 1)
    assert solver.solve().cost == 2**64 - 2


def test_numpy_arrays_and_other_iterables_are_clauses() -> None:
    solver: Any = Solver(seed=np.int64(3), threads=np.int32(1))  # type: ignore[arg-type]
    solver.add_clause(np.array([1, 2], dtype=np.int8))
    solver.add_clause(np.array([-1.0, 3.0]))
    solver.add_clause([np.int64(-3), np.float32(4)])
    solver.add_clause(v for v in {-4, 5})
    solver.add_clause([np.array(1), np.array(2)])
    assert solver.add_clauses(np.array([[-2], [-5]]), np.array([2.5, 0.5])) == range(2)
    solver.add_linear(np.arange(1, 6), np.ones(5), at_least=np.int64(1))
    assert solver.compute(time=np.float32(1000), assumptions=np.array([-2])) == [1, -2, 3, 4, 5]
    assert solver.cost == 0.5 and set(map(type, solver.model)) == {int}


def test_empty_clauses_and_problems() -> None:
    assert (Solver().compute(assumptions=None), slimsat.solve(Clauses()).cost) == ([], 0)
    assert slimsat.solve(Clauses([[]])).status is Status.UNSATISFIABLE
    result = slimsat.solve(Clauses([], [[], [1]], [4, 1]))
    assert (result.cost, result.falsified) == (4, [0])


def test_new_variables_lie_above_all_others() -> None:
    solver = Solver(pick())
    assert solver.new_var() == 3
    solver.add_clause([-9])
    assert solver.new_var() == 10
    assert list(map(abs, solver.compute(assumptions=[-20]) or [])) == [1, 2, 3, 9, 10, 20]
    assert solver.new_var() == 21
    solver.add_clause([2**31 - 1])
    with pytest.raises(OverflowError):
        solver.new_var()


BAD_CALLS: list[tuple[Callable[[Any], object], type[Exception], str]] = [
    (lambda s: s.add_clause([-1, 0]), ValueError, "0 is no literal"),
    (lambda s: s.add_clause([-1, 2**31]), ValueError, "2147483648"),
    (lambda s: s.add_clause([-(2**31)]), ValueError, "-2147483648"),
    (lambda s: s.add_clause([-1, 1.5]), ValueError, "integer, not 1.5"),
    (lambda s: s.add_clause([math.nan]), ValueError, "integer, not nan"),
    (lambda s: s.add_clause([-1, "2"]), TypeError, "integer, not '2'"),
    (lambda s: s.add_clause([None]), TypeError, "integer, not None"),
    (lambda s: s.add_clause(-1), TypeError, "list of literals"),
    (lambda s: s.add_clause(b"1234"), TypeError, "list of literals"),
    (lambda s: s.add_clause([[1], [2]]), TypeError, "bound"),
    (lambda s: s.add_clause([-1], "3"), TypeError, "weight must be a number"),
    (lambda s: s.add_clause([-1], 1j), TypeError, "weight must be a number"),
    (lambda s: s.add_clause([-1], math.inf), ValueError, "finite"),
    (lambda s: s.add_clause([-1], Decimal("NaN")), ValueError, "finite"),
    (lambda s: s.add_clause([-1], Decimal("1e999999")), ValueError, "400 digits"),
    (lambda s: s.add_clause([-1], 10**5000), ValueError, "400 digits"),
    (lambda s: s.add_clause([-1], label=[]), TypeError, "unhashable"),
    (lambda s: s.add_clause([-1], priority=1), ValueError, "give it a weight"),
    (lambda s: s.add_clauses([[-1], [0]]), ValueError, "0 is no literal"),
    (lambda s: s.add_clauses([-1, -2]), TypeError, "list of literals"),
    (lambda s: s.add_clauses([[-1], [-2]], [9]), ValueError, "1 weights for 2 clauses"),
    (lambda s: s.add_clauses([[-1]], [math.nan]), ValueError, "finite"),
    (lambda s: s.add_linear([1, 2]), TypeError, "at_least"),
    (lambda s: s.add_linear([1, 2], [1], at_most=0), ValueError, "1 coefficients for 2"),
    (lambda s: s.add_linear([1], [math.inf], at_most=0), ValueError, "coefficient"),
    (lambda s: s.add_linear([1], at_most=math.nan), ValueError, "bound"),
    (lambda s: s.add_linear([1, 2], [1e-30, 1], at_most=0), OverflowError, "round them"),
    (lambda s: type(s)(Atom(1) | Atom(2)), TypeError, "Boolean expression"),
    (lambda s: s.add_linear([1, 2], [2**61, -(2**61)], at_most=0), OverflowError, r"2\^62"),
    (lambda s: s.add_linear([1], [2**61], at_most=0, weight=1), OverflowError, r"2\^61"),
    (lambda s: s.set_weight(2, 1), IndexError, "no soft constraint 2"),
    (lambda s: s.set_weight(-1, 1), IndexError, "no soft constraint -1"),
    (lambda s: s.set_weight(None, 1), TypeError, "hard constraint"),
    (lambda s: s.set_priority(0, 0.5), ValueError, "priority"),
    (lambda s: s.remove("nothing"), KeyError, "nothing"),
    (lambda s: s.solve(time=0), ValueError, "positive"),
    (lambda s: s.solve(time=math.nan), ValueError, "positive"),
    (lambda s: s.solve(time="10"), TypeError, "seconds"),
    (lambda s: s.compute(10), TypeError, "time=10"),
    (lambda s: s.solve(assumptions=[0]), ValueError, "0 is no literal"),
    (lambda s: s.solve(start=[True, True]), TypeError, "truth values"),
    (lambda s: s.solve(start=[1, -1]), ValueError, "both 1 and -1"),
    (lambda s: s.solve(max_work=0), ValueError, "max_work"),
    (lambda s: s.solve(on_improve=3), TypeError, "callable"),
    (lambda s: s.top(0), ValueError, "k must"),
    (lambda s: next(s.enumerate(block=2)), ValueError, "block"),
    (lambda s: type(s)([[1, 2]]), TypeError, "PySAT formula"),
    (lambda s: type(s)(threads=0), ValueError, "threads"),
    (lambda s: type(s)(memory=500), ValueError, "bytes"),
    (lambda s: type(s)(pipeline="defualt"), ValueError, "default"),
    (lambda s: type(s)(settings=["preproces=false"]), ValueError, "preprocess"),
    (lambda s: type(s)(settings="preprocess=false"), TypeError, "list of settings"),
]


@pytest.mark.parametrize(("call", "kind", "message"), BAD_CALLS)
def test_a_bad_call_raises_and_changes_nothing(
    call: Callable[[Any], object], kind: type[Exception], message: str
) -> None:
    solver = Solver(pick())
    with pytest.raises(kind, match=message):
        call(solver)
    assert (solver.compute(), solver.cost, solver.add_clause([1], 1)) == ([1, -2], 3, 2)


def test_a_deleted_solver_keeps_only_its_result() -> None:
    with Solver(pick()) as solver:
        solver.compute()
    solver.delete()
    assert (solver.model, solver.cost) == ([1, -2], 3)
    with pytest.raises(RuntimeError, match="deleted"):
        solver.compute()


def test_a_time_limit_ends_the_search() -> None:
    result = slimsat.solve(endless(), timedelta(milliseconds=50))
    assert result.status in (Status.UNKNOWN, Status.SATISFIABLE) and not result.interrupted
    assert list(Solver(endless()).enumerate(time=0.05)) == []


def test_a_seed_and_a_work_limit_repeat_a_run() -> None:
    first, again, other = (slimsat.solve(endless(), max_work=5_000_000, seed=s).model for s in (1, 1, 2))
    assert first == again != other


def test_a_start_and_a_target_end_the_search_at_once() -> None:
    problem = endless()
    good = slimsat.solve(problem, max_work=20_000_000, seed=5)
    problem.wght = [w / 4 for w in problem.wght]
    result = slimsat.solve(problem, start=good.model, target=cost_of(problem, good.model), threads=2)
    assert result.model == good.model


def test_a_callback_hears_of_ever_better_solutions_and_may_stop() -> None:
    problem, heard = endless(), list[Result]()
    result = slimsat.solve(problem, max_work=20_000_000, on_improve=heard.append)
    costs = [cost_of(problem, r.model) for r in heard]
    assert costs == [r.cost for r in heard] == sorted(set(costs), reverse=True) and costs[-1] == result.cost
    assert slimsat.solve(problem, on_improve=lambda _: np.True_).interrupted
    assert not slimsat.solve(problem, max_work=5_000_000, on_improve=lambda _: 17).interrupted


def test_explain_says_when_it_ran_out_of_work() -> None:
    solver, holes = Solver(), range(12)
    pigeons = [[solver.new_var() for _ in holes] for _ in range(13)]
    solver.add_clauses(pigeons)
    solver.add_clauses([-a[h], -b[h]] for a, b in itertools.combinations(pigeons, 2) for h in holes)
    with pytest.raises(TimeoutError):
        solver.explain(max_work=100_000)
