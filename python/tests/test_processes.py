"""Signals, threads, forks, and the life of the helper process."""

import contextlib
import copy
import gc
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from problems import cost_of, endless, pick

import slimsat
from slimsat import Result, Solver, SolverError, Status, _helper, _wire

pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")


def helper_of(solver: Solver) -> int:
    return _helper._parked[solver._channel._key].process.pid


def await_exit(pid: int) -> None:
    with contextlib.suppress(FileNotFoundError, ProcessLookupError):
        while ") Z " not in Path(f"/proc/{pid}/stat").read_text() or len(os.listdir(f"/proc/{pid}/task")) > 1:
            time.sleep(0.01)


@contextlib.contextmanager
def script(body: str) -> Iterator[tuple["subprocess.Popen[str]", str]]:
    """Runs Python in a process group of its own, as a shell does, until it has printed a line."""
    start = """if 1:
        import os, signal, time, slimsat
        from problems import cost_of, endless, pick
        signal.signal(signal.SIGINT, signal.default_int_handler)
        said = []
        def ready(*_):
            if not said:
                said.append(print(*[h.process.pid for h in slimsat._helper._helpers], flush=True))
    """
    env = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-W", "error", "-c", start + body]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, text=True, env=env, start_new_session=True) as child:
        try:
            assert child.stdout
            yield child, child.stdout.readline()
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)


def after_ctrl_c(body: str) -> str:
    with script(body) as (child, _):
        os.killpg(child.pid, signal.SIGINT)
        out, errors = child.communicate()
    assert (child.returncode, errors) == (0, "")
    return out


def test_ctrl_c_makes_solve_return_its_best() -> None:
    out = after_ctrl_c("""
        r = slimsat.solve(endless(), on_improve=ready)
        print(r.status, r.interrupted, r.cost == cost_of(endless(), r.model))
        print(signal.getsignal(signal.SIGINT) is signal.default_int_handler, slimsat.solve(pick()).cost)
    """)
    assert out == "SATISFIABLE True True\nTrue 3\n"


def test_ctrl_c_makes_compute_raise_and_keep_its_best() -> None:
    out = after_ctrl_c("""
        s = slimsat.Solver(endless())
        try:
            s.compute(on_improve=ready)
        except KeyboardInterrupt:
            print(s.cost == cost_of(endless(), s.model), s.solve(assumptions=range(1, 1501)).status)
    """)
    assert out == "True OPTIMUM FOUND\n"


def test_ctrl_c_ends_a_loop_of_short_solves() -> None:
    out = after_ctrl_c("""
        s = slimsat.Solver(pick())
        try:
            while s.compute():
                ready()
        except KeyboardInterrupt:
            print(s.compute())
    """)
    assert out == "[1, -2]\n"


def test_ctrl_c_spares_an_idle_helper() -> None:
    out = after_ctrl_c("""
        s = slimsat.Solver(pick())
        s.compute()
        before = set(slimsat._helper._helpers)
        try:
            ready()
            while True:
                time.sleep(0.01)
        except KeyboardInterrupt:
            print(s.compute(), slimsat._helper._helpers == before)
    """)
    assert out == "[1, -2] True\n"


def test_a_programs_own_signal_handler_may_interrupt() -> None:
    out = after_ctrl_c("""
        s = slimsat.Solver(endless())
        signal.signal(signal.SIGINT, lambda *_: s.interrupt())
        print(s.compute(on_improve=ready) == s.model, s.interrupted)
    """)
    assert out == "True True\n"


def test_a_programs_own_signal_handler_may_raise() -> None:
    def expire(*_: object) -> None:
        raise TimeoutError

    solver, before = Solver(endless()), signal.signal(signal.SIGALRM, expire)
    try:
        with pytest.raises(TimeoutError):
            signal.setitimer(signal.ITIMER_REAL, 0.1)
            solver.compute()
    finally:
        signal.signal(signal.SIGALRM, before)
    assert solver.solve(assumptions=range(1, 1501)).cost == sum(endless().wght)


@pytest.mark.parametrize(
    "body",
    [
        "slimsat.solve(endless(), on_improve=ready)",
        "slimsat.solve(pick()); ready(); time.sleep(1000)",
        "slimsat.solve(pick()); os.fork() and ready(); time.sleep(1000)",
        "import ctypes; slimsat.solve(pick()); ctypes.PyDLL(None).fork() and ready(); time.sleep(1000)",
    ],
)
def test_no_helper_outlives_a_killed_interpreter(body: str) -> None:
    with script("    " + body) as (child, helper):
        child.kill()
        await_exit(int(helper))


def test_a_normal_exit_is_silent_and_leaves_no_helper() -> None:
    with script("    s = slimsat.Solver(pick()); s.compute(); slimsat.solve(pick()); ready()") as (child, pids):
        assert (child.communicate(), child.returncode) == (("", ""), 0)
        assert [os.path.exists(f"/proc/{pid}") for pid in pids.split()] == [False, False]


def test_a_helper_that_dies_in_a_solve_is_an_exception_and_loses_no_clause() -> None:
    solver = Solver(endless())
    solver.solve(max_work=1)
    pid = helper_of(solver)
    with pytest.raises(SolverError, match="killed by signal 9"):
        solver.solve(on_improve=lambda _: os.kill(pid, signal.SIGKILL))
    assert solver.cost == cost_of(endless(), solver.model)
    assert solver.solve(assumptions=range(1, 1501)).cost == sum(endless().wght)


def test_a_helper_that_dies_between_solves_is_replaced(tmp_path: Path) -> None:
    path = tmp_path / "pick.wcnf"
    path.write_text("h 1 2 0\n3 -1 0\n5 -2 0\n")
    solver = Solver(path)
    solver.set_weight(0, 9)
    solver.compute()
    path.unlink()
    os.kill(helper_of(solver), signal.SIGKILL)
    await_exit(helper_of(solver))
    assert solver.compute() == [-1, 2]


def test_a_missing_binary_is_an_exception(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.setattr(_helper, "BINARY", str(tmp_path / "gone"))
    with pytest.raises(SolverError, match=r"cannot start.*gone"):
        Solver(pipeline="default")


def test_helpers_are_reused_without_a_trace_of_the_last_problem() -> None:
    first = Solver(pick())
    first.add_clause([])
    assert first.compute() is None
    pid = helper_of(first)
    del first
    with Solver(pick(7, 2)) as second:
        assert (second.compute(), helper_of(second)) == ([-1, 2], pid)


def test_many_live_solvers_share_a_few_processes(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(_helper, "MAX_PARKED", 3)
    gc.collect()
    solvers = [Solver(pick(price, 100)) for price in range(12)]
    assert [s.solve().cost for s in solvers + solvers] == 2 * list(range(12))
    assert len(_helper._helpers) <= 3 + _helper.MAX_SPARE


def test_an_exception_in_a_callback_stops_the_search_and_keeps_the_best() -> None:
    solver, calls = Solver(endless()), []

    def fail(result: Result) -> None:
        calls.append(result)
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        solver.compute(on_improve=fail)
    assert len(calls) == 1 and solver.cost == cost_of(endless(), solver.model)
    assert solver.solve(assumptions=range(1, 1501)).status is Status.OPTIMAL


def test_a_callback_may_use_other_solvers_but_not_solve_on_its_own() -> None:
    solver = Solver(pick())
    assert solver.solve(on_improve=lambda _: slimsat.solve(pick())).cost == 3
    with pytest.raises(RuntimeError, match="already solving"):
        solver.solve(on_improve=lambda _: solver.compute())
    assert solver.compute() == [1, -2]


@pytest.mark.parametrize("method", ["interrupt", "delete"])
def test_another_thread_runs_meanwhile_and_can_stop_the_solve(method: str) -> None:
    solver, searching = Solver(endless()), threading.Event()
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(solver.solve, on_improve=lambda _: searching.set())
        searching.wait()
        getattr(solver, method)()
    result = future.result()
    assert result.interrupted and result.cost == cost_of(endless(), result.model)


def test_stray_interrupts_never_garble_an_answer() -> None:
    solver, done = Solver(pick()), threading.Event()

    def pester() -> None:
        while not done.wait(0.0005):
            solver.interrupt()

    with ThreadPoolExecutor(1) as pool:
        pool.submit(pester)
        try:
            for _ in range(20):
                solver.add_clauses([[1, 2]] * 8000)  # more than a pipe holds
                result = solver.solve()
                assert result.interrupted or result.cost == 3
        finally:
            done.set()
    assert solver.solve().cost == 3


def price(first: int) -> Result:
    return slimsat.solve(pick(first, 1000))


def test_threads_each_have_their_own_answers() -> None:
    with ThreadPoolExecutor(6) as pool:
        assert [r.cost for r in pool.map(price, range(60))] == list(range(60))


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_process_pool_returns_results(method: str) -> None:
    price(0)  # leaves an idle helper to inherit
    with multiprocessing.get_context(method).Pool(2) as pool:
        results = pool.map(price, range(20))
        assert pool.apply(Solver.compute, [Solver(pick())]) == [1, -2]
    assert [(r.status, r.cost) for r in results] == [(Status.OPTIMAL, cost) for cost in range(20)]
    assert price(4).cost == 4


def test_an_inherited_solver_goes_its_own_way() -> None:
    solver = Solver(pick())
    solver.compute()
    pid = helper_of(solver)

    def child() -> None:
        solver.add_clause([-1])
        assert solver.compute() == [-1, 2]
        solver.delete()

    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    process.join()
    assert (process.exitcode, solver.compute(), helper_of(solver)) == (0, [1, -2], pid)


def test_a_solver_inherited_in_the_middle_of_a_solve_works() -> None:
    solver, searching = Solver(endless()), threading.Event()
    process = multiprocessing.get_context("fork").Process(
        target=lambda: sys.exit(solver.solve(assumptions=range(1, 1501)).cost != sum(endless().wght))
    )
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(solver.solve, on_improve=lambda _: searching.set())
        searching.wait()
        process.start()
        process.join()
        solver.interrupt()
    assert process.exitcode == 0 and future.result().interrupted


def test_a_solver_of_another_version_is_refused(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(_wire, "VERSION", 0)
    with pytest.raises(ValueError, match="another version"):
        pickle.loads(pickle.dumps(Solver(pick()))).compute()


def test_a_solver_that_an_earlier_version_pickled_opens_whole() -> None:
    solver = pickle.loads(Path(__file__).with_name("earlier-solver.pickle").read_bytes())
    solver.add_clause([-3, 4])
    assert (solver.compute(), solver.cost) == ([1, -2, 3, 4], 3)


def test_copies_are_independent_and_results_survive_pickling() -> None:
    solver = Solver(pick())
    result = solver.solve()
    assert pickle.loads(pickle.dumps(result)) == result
    for twin in copy.copy(solver), copy.deepcopy(solver), pickle.loads(pickle.dumps(solver)):
        twin.add_clause([-1])
        assert (twin.compute(), solver.compute()) == ([-1, 2], [1, -2])
