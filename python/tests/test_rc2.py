"""The same programs, run with PySAT's RC2 and with Solver. RC2 gets copies, since it changes a formula."""

import inspect
import random
from typing import Any

import pytest
from problems import Clauses, cost_of, endless
from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import CNF, WCNF, CNFPlus, WCNFPlus

import slimsat
from slimsat import Solver


def clause(rng: random.Random, variables: int, *sizes: int) -> list[int]:
    return [rng.choice([v, -v]) for v in rng.sample(range(1, variables + 1), rng.choice(sizes))]


def formula(rng: random.Random, variables: int, kind: Any = WCNF) -> Any:
    wcnf = kind()
    wcnf.append([1, variables])
    for _ in range(variables):
        wcnf.append(clause(rng, variables, 2, 3))
    for _ in range(variables):
        wcnf.append(clause(rng, variables, 1, 2), weight=rng.randint(1, 9))
    return wcnf


def test_the_constructor_takes_rc2s_arguments() -> None:
    ours = inspect.signature(Solver).parameters
    theirs = list(inspect.signature(RC2).parameters)
    assert list(ours)[: len(theirs)] == theirs
    assert set(inspect.signature(RC2Stratified).parameters) <= set(ours)
    for method in ("add_clause", "compute", "enumerate", "delete", "interrupt", "clear_interrupt", "oracle_time"):
        theirs = list(inspect.signature(getattr(RC2, method)).parameters)
        assert list(inspect.signature(getattr(Solver, method)).parameters)[: len(theirs)] == theirs


@pytest.mark.parametrize("seed", range(20))
def test_a_growing_formula_has_the_same_costs_and_variables(seed: int) -> None:
    rng = random.Random(seed)
    wcnf = formula(rng, 12)
    problem = Clauses(list(wcnf.hard), list(wcnf.soft), list(wcnf.wght))
    with (
        RC2(wcnf.copy(), solver="g4", minz=True, trim=2) as theirs,
        Solver(wcnf, solver="g4", minz=True, trim=2) as ours,
    ):
        while (expected := theirs.compute()) is not None:
            model = ours.compute()
            assert model == ours.model and ours.cost == theirs.cost == cost_of(problem, model)
            assert list(map(abs, model or [])) == list(map(abs, expected)) and type(ours.cost) is int
            for weight in None, None, None, rng.randint(1, 9):
                lits = clause(rng, 20, 2, 3)
                assert (ours.add_clause(lits, weight) is None) == (theirs.add_clause(lits, weight) is None)
                (problem.soft if weight else problem.hard).append(lits)
                problem.wght += [weight] if weight else []
        assert ours.compute() is None and ours.oracle_time() > 0


@pytest.mark.parametrize("block", [-1, 0, 1])
@pytest.mark.parametrize("seed", range(5))
def test_enumeration_lists_the_same(seed: int, block: int) -> None:
    wcnf = formula(random.Random(seed), 6)

    def listed(kind: Any) -> list[tuple[int, list[Any]]]:
        with kind(wcnf.copy()) as solver:
            found = [(solver.cost, model) for model in solver.enumerate(block=block)]
            assert solver.model == found[-1][1] and solver.cost >= found[-1][0]
            assert solver.compute() is None
        assert [cost for cost, _ in found] == sorted(cost for cost, _ in found)
        return sorted((cost, [set(m).isdisjoint(c) for c in wcnf.soft] if block else m) for cost, m in found)

    assert listed(Solver) == listed(RC2) != []


@pytest.mark.parametrize("seed", range(10))
def test_native_at_most_constraints(seed: int) -> None:
    rng = random.Random(seed)
    wcnf = formula(rng, 10, WCNFPlus)
    wcnf.append([clause(rng, 10, 6), 3], is_atmost=True)
    theirs, ours = RC2(wcnf.copy(), solver="mc"), Solver(wcnf, solver="mc")
    while theirs.compute() is not None:
        assert ours.compute() and ours.cost == theirs.cost
        for solver in theirs, ours:
            solver.add_clause((clause(random.Random(str(ours.model)), 10, 5), 2))
            solver.add_clause([-x for x in ours.model or []])
    assert ours.compute() is None


def test_weighted_constraints_and_fractions_as_pysat_reads_them() -> None:
    wcnf = WCNFPlus(from_string="p wcnf+ 3 4 10\n10 w 1*1 2*2 3*3 >= 4\n1.5 -1 0\n2 -2 0\n4 -3 0\n")
    result = slimsat.solve(wcnf)
    assert (result.cost, result.model, result.falsified) == (5.5, [1, -2, 3], [0, 2])


def test_a_cnf_is_soft_unless_asked() -> None:
    cnf = CNF(from_clauses=[[1], [-1], [1]])
    assert (slimsat.solve(cnf).cost, slimsat.solve(cnf, hard_cnf=True).model) == (1, None)
    plus = CNFPlus(from_string="p cnf+ 2 3\n1 0\n2 0\n1 2 <= 1\n")
    assert slimsat.solve(plus, hard_cnf=True).model is None


def test_an_interrupted_call_returns_none_as_rc2s_does() -> None:
    solver = Solver(endless())
    assert solver.compute(expect_interrupt=True, on_improve=lambda _: solver.interrupt()) is None
    assert solver.interrupted and solver.cost == cost_of(endless(), solver.model)
    solver.interrupt()
    assert solver.compute(expect_interrupt=True, assumptions=range(1, 1501))
