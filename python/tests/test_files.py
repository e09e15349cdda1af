"""Files of each format, with costs in their own units, and the command."""

import bz2
import gzip
import io
import itertools
import json
import lzma
import random
import subprocess
import sys
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Any

import pytest
from problems import pick

import slimsat
from slimsat import Solver, SolverWarning, Status

PICK = "h 1 2 0\n3 -1 0\n5 -2 0\n"

# The text, its optimum, its only optimal model, and the soft constraints that this falsifies.
FILES: dict[str, tuple[str, Any, list[int], list[int]]] = {
    "wcnf": (PICK, 3, [1, -2], [0]),
    "old wcnf": ("p wcnf 3 4 9\n5 -2 0\n9 1 2 0\n3 -1 0\n1 3 0\n", 3, [1, -2, 3], [1]),
    "cnf": ("p cnf 1 3\n1 0\n-1 0\n1 0\n", 1, [1], [1]),
    "fractions": ("h 1 2 0\n0.125 -1 0\n0.5 -2 0\n", Decimal("0.125"), [1, -2], [0]),
    "negative": ("h 1 2 3 0\n1 3 0\n-4 1 2 0\n-2 -3 0\n", -6, [-1, -2, 3], [1, 2]),
    "wcnf+": ("p wcnf+ 3 4 9\n9 1 2 3 <= 1\n1 1 0\n2 2 0\n4 3 0\n", 3, [-1, -2, 3], [0, 1]),
    "knf": ("p knf 2 1\nk 2 1 -2 0\n", 0, [1, -2], []),
    "opb": ("min: -2 x1 +3 x2 -1 x3 ;\n+1 x1 +1 x3 <= 1 ;\n", -2, [1, -2, -3], []),
    "max": ("max: +2.5 x1 +3 x2 ;\n+1 x1 +1 x2 <= 1 ;\n", Decimal(3), [-1, 2], []),
    "product": ("min: -5 x1 x2 +1 x1 +1 x2 ;\n+1 x1 >= 0 ;\n", -3, [1, 2], []),
    "wbo": ("soft: ;\n[2] +1 x1 +1 x2 >= 2 ;\n+1 x1 +1 x2 <= 1 ;\n[3] +1 x2 >= 1 ;\n", 2, [-1, 2], [0]),
}


def command(*args: Any) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([sys.executable, "-m", "slimsat", *args], capture_output=True, text=True)


@pytest.mark.filterwarnings("ignore::slimsat.SolverWarning")
@pytest.mark.parametrize("name", FILES)
def test_a_file_costs_what_the_command_says(name: str, tmp_path: Path) -> None:
    text, cost, model, falsified = FILES[name]
    (path := tmp_path / "problem").write_text(text)
    result = slimsat.solve(path)
    assert (result.status, result.model, result.falsified) == (Status.OPTIMAL, model, falsified)
    assert (result.cost, type(result.cost), result.lower_bound) == (cost, type(cost), cost)
    assert json.loads(command("--json", path).stdout)["cost"] == cost
    assert slimsat.solve(path, start=model, target=cost).cost == cost


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_compressed_files_by_relative_path(
    pack: Callable[[bytes], bytes], tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    slimsat.solve(pick())  # leaves a helper that runs in another folder
    monkeypatch.chdir(tmp_path)
    Path("wähle one").write_bytes(pack(PICK.encode()))
    assert slimsat.solve("wähle one").cost == slimsat.solve(io.BytesIO(pack(PICK.encode()))).cost == 3


def test_a_cnf_may_be_hard() -> None:
    assert slimsat.solve(io.StringIO(FILES["cnf"][0]), hard_cnf=True).status is Status.UNSATISFIABLE


def test_variables_keep_their_names() -> None:
    result = slimsat.solve(io.StringIO("min: +1 tea +2 coffee ;\n+1 coffee +1 tea >= 1 ;\n"))
    assert (result.names, result.model) == (["tea", "coffee"], [1, -2])


@pytest.mark.filterwarnings("ignore::slimsat.SolverWarning")
def test_changes_to_a_file_are_in_its_units() -> None:
    solver = Solver(io.StringIO(FILES["negative"][0]))
    solver.set_weight(1, Decimal("0.5"))
    assert solver.solve().cost == -2
    solver.set_weight(2, 7)
    assert solver.solve().cost == 1

    solver = Solver(io.StringIO(FILES["max"][0]))
    solver.add_clause([-2], Decimal("0.25"))
    assert [r.cost for r in solver.top(5)] == [Decimal("2.75"), Decimal("2.5"), 0]


def test_a_new_variable_is_not_one_that_the_reader_added() -> None:
    solver = Solver(io.StringIO(FILES["product"][0]))
    solver.add_clause([-solver.new_var()])
    assert [(solver.cost, len(model)) for model in solver.enumerate()] == [(-3, 3), (0, 3), (1, 3), (1, 3)]


def test_a_conflict_names_its_lines() -> None:
    conflict = Solver(io.StringIO("c no way\nh 1 2 <= 1\n4 1 0\nh 3 0\nh 1 0\n")).explain([2, 3])
    assert conflict and (conflict.lines, conflict.hard, conflict.assumptions) == ([2, 5], [0, 2], [2])


@pytest.mark.parametrize("seed", range(60))
def test_a_conflict_through_products_is_minimal_over_the_lines(seed: int) -> None:
    rng, variables = random.Random(seed), range(1, 5)
    rows = [[[rng.choice([v, -v]) for v in rng.sample(variables, 2)] for _ in range(2)] for _ in range(7)]

    def can_hold(chosen: set[int]) -> bool:
        models = map(set, itertools.product(*([v, -v] for v in variables)))
        return any(all(any(map(model.issuperset, rows[row])) for row in chosen) for model in models)

    def term(product: list[int]) -> str:
        return "+1 " + " ".join(f"x{x}" if x > 0 else f"~x{-x}" for x in product)

    conflict = Solver(io.StringIO("".join(f"{term(a)} {term(b)} >= 1 ;\n" for a, b in rows))).explain()
    assert (conflict is None) == can_hold(set(range(len(rows))))
    if conflict:
        assert conflict.minimal and conflict.lines == [row + 1 for row in conflict.hard]
        assert not can_hold(set(conflict.hard)) and all(can_hold(set(conflict.hard) - {row}) for row in conflict.hard)


def test_a_bad_file_is_an_exception_that_names_the_line(tmp_path: Path) -> None:
    with pytest.raises(FileNotFoundError):
        slimsat.solve(tmp_path / "missing.wcnf")
    (path := tmp_path / "bad.wcnf").write_text("h 1 0\nh x 0\n")
    with pytest.raises(ValueError, match=r"bad\.wcnf:2"):
        Solver(path)
    assert slimsat.solve(pick()).cost == 3


def test_a_slip_in_a_file_is_a_warning_at_the_call() -> None:
    with pytest.warns(SolverWarning, match="input:1") as caught:
        assert slimsat.solve(io.StringIO("p wcnf 1 1 9\n1 1 0\n2 -1 0\n")).cost == 1
    assert caught[0].filename == __file__


def test_a_pipeline_runs_in_the_callers_folder_and_environment(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    slimsat.solve(pick())
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MARK", str(tmp_path / "ran"))
    Path("mine.toml").write_text(
        "preprocess = false\n[boost]\nbackend = 'mine'\n[backends.mine]\n"
        """command = ['sh', '-c', 'touch "$MARK"; echo s SATISFIABLE; echo v 01', '{file}']\n"""
    )
    assert slimsat.solve(pick(), 1000, pipeline=Path("mine.toml")).cost == 3
    assert Path("ran").exists()


def test_the_module_runs_the_command(tmp_path: Path) -> None:
    (path := tmp_path / "pick.wcnf").write_text(PICK)
    done = command("--quiet", path)
    assert (done.returncode, done.stdout) == (30, "o 3\ns OPTIMUM FOUND\nv 10\n")
    assert command("--version").stdout == f"slimsat version {slimsat.__version__}\n"
    assert "__serve" not in command("--help").stdout
