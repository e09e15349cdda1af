"""The incremental solver."""

import copy
import os
import sys
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator
from datetime import timedelta
from decimal import Decimal
from time import monotonic
from typing import TYPE_CHECKING, Any, SupportsFloat, SupportsIndex

from . import _values, _wire
from ._channel import Channel
from ._formula import Formula, Problem, file_message, is_file
from ._helper import SolverError
from ._results import Conflict, Cost, Result, SolverWarning, Status
from ._values import Literals, Weight

if TYPE_CHECKING:
    from typing_extensions import Self

Time = SupportsFloat | timedelta
AtMost = tuple[Literals, SupportsIndex] | tuple[Literals, SupportsIndex, Literals] | list[Any]

ENUMERATED = "enumerate"
_FAULTS = {"input": ValueError, "overflow": OverflowError, "solver": SolverError}


class Solver:
    """A MaxSAT problem that changes between solves, with all that was learnt about it.

    The formula is a path, an open file, or PySAT's WCNF, WCNFPlus, CNF or CNFPlus; it is copied. The clauses
    of a CNF are soft unless `hard_cnf` is set. `pipeline` is a preset or a TOML file, and `settings` are
    changes to it such as "preprocess=false". `memory` is in bytes.

    The arguments from `solver` to `verbose`, `blo` and `nohard` tune PySAT's RC2, and are ignored.
    """

    def __init__(
        self,
        formula: Problem | None = None,
        solver: str = "g3",
        adapt: bool = False,
        exhaust: bool = False,
        incr: bool = False,
        minz: bool = False,
        process: int = 0,
        trim: int = 0,
        verbose: int = 0,
        *,
        blo: str = "div",
        nohard: bool = False,
        threads: int = 1,
        seed: int = 0,
        pipeline: str | os.PathLike[str] | None = None,
        settings: Iterable[str] = (),
        memory: int | None = None,
        hard_cnf: bool = False,
    ) -> None:
        self.result: Result | None = None
        """The outcome of the last solve."""
        self.model: list[int] | None = None
        self.cost: Cost = 0
        """The cost of `model`, or 0 while there is none."""
        self._seconds = 0.0
        self._formula = Formula()
        options = _options(threads, seed, pipeline, settings, memory)
        self._formula.journal.add(_wire.open_(options))
        self._channel = Channel(os.getcwd() if options["pipeline"] else None)
        if is_file(formula):
            self._formula.journal.add(file_message(formula, bool(hard_cnf)))
        elif formula is not None:
            self._formula.add_formula(formula, hard_cnf)
        if is_file(formula) or options["pipeline"]:
            self._check()

    def _check(self) -> None:
        """Has the helper read the file and the pipeline now, so that their faults show here."""
        try:
            file = self._ask({"kind": "check"}, None).head.get("file")
            self._raise_ctrl_c()
        except BaseException:
            self.delete()
            raise
        if file:
            formula = self._formula
            formula.journal.add(b"", highest=file["variables"])
            formula.num_soft, formula.names = file["soft"], file["names"]
            formula.weight_types.add(int if file["whole"] else Decimal)

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *exception: object) -> None:
        self.delete()

    def __copy__(self) -> "Self":
        return copy.deepcopy(self)

    def delete(self) -> None:
        """Frees the problem. The last result stays."""
        self._channel.close()
        self._formula = Formula()

    @property
    def _open(self) -> Formula:
        if self._channel.closed:
            raise RuntimeError("this Solver was deleted")
        return self._formula

    def new_var(self) -> int:
        """Adds a variable above all so far."""
        return self._open.new_var()

    def add_clause(
        self, clause: Literals | AtMost, weight: Weight | None = None, *, label: Hashable = None, priority: int = 0
    ) -> int | None:
        """Adds a clause, which is hard unless it has a weight. Returns the number of a soft one.

        As in PySAT, a pair of literals and a bound lets at most that many of them hold.
        """
        formula = self._open if self._channel.closed else self._formula  # spares a call
        return formula.add_clause(clause, weight, label, priority)

    def add_clauses(
        self,
        clauses: Iterable[Literals],
        weights: Iterable[Weight] | None = None,
        *,
        label: Hashable = None,
        priority: int = 0,
    ) -> range:
        """Adds many hard clauses, or many soft ones, faster. Returns the numbers of the soft ones."""
        return self._open.add_clauses(clauses, weights, label, priority)

    def add_linear(
        self,
        literals: Literals,
        coefficients: Iterable[Weight | SupportsIndex] | None = None,
        *,
        at_least: Weight | SupportsIndex | None = None,
        at_most: Weight | SupportsIndex | None = None,
        weight: Weight | None = None,
        label: Hashable = None,
        priority: int = 0,
    ) -> int | None:
        """Bounds the summed coefficients of the true literals, each 1 by default. Returns as `add_clause`."""
        return self._open.add_linear(literals, coefficients, at_least, at_most, weight, label, priority)

    def set_weight(self, soft: SupportsIndex | None, weight: Weight) -> None:
        """Changes the weight of a soft constraint. At 0 it is dropped, until it gets another."""
        self._open.set_weight(soft, weight)

    def set_priority(self, soft: SupportsIndex | None, priority: int) -> None:
        """Moves a soft constraint to another objective. No gain at a lower priority outweighs a loss above it."""
        self._open.set_priority(soft, priority)

    def remove(self, label: Hashable) -> None:
        """Takes out the hard constraints with this label, and gives the soft ones a weight of 0."""
        self._open.remove(label)

    def solve(
        self,
        time: Time | None = None,
        *,
        assumptions: Literals | None = (),
        start: Literals | None = None,
        target: Weight | None = None,
        max_work: int | None = None,
        on_improve: Callable[[Result], object] | None = None,
    ) -> Result:
        """Looks for a best solution under the assumptions, until it has proved one or a limit is reached.

        `start` gives literals to begin from. `target` is a cost that is good enough, and `max_work` a limit in
        ticks that repeats exactly. `on_improve` runs on this thread, and stops the search by returning True.
        Ctrl-C returns the best solution so far, and raises KeyboardInterrupt if it had none to cut short.
        """
        result = self._solve(time, assumptions, start, target, max_work, on_improve)
        if result.status is not Status.SATISFIABLE:
            self._raise_ctrl_c()
        return result

    def compute(
        self,
        expect_interrupt: bool = False,
        *,
        time: Time | None = None,
        assumptions: Literals | None = (),
        start: Literals | None = None,
        target: Weight | None = None,
        max_work: int | None = None,
        on_improve: Callable[[Result], object] | None = None,
    ) -> list[int] | None:
        """Does as `solve`, and returns the model or None.

        Code written for RC2 takes a model for optimal. So Ctrl-C raises KeyboardInterrupt, and with
        `expect_interrupt` an interrupted call returns None. Either way, `model` and `cost` hold the best found.
        """
        if expect_interrupt not in (False, True):
            raise TypeError(f"expect_interrupt is True or False; for a limit, write time={expect_interrupt}")
        result = self._solve(time, assumptions, start, target, max_work, on_improve)
        self._raise_ctrl_c()
        return None if expect_interrupt and result.interrupted else self.model

    def enumerate(
        self,
        block: int = 0,
        expect_interrupt: bool = False,
        *,
        time: Time | None = None,
        assumptions: Literals | None = (),
    ) -> Iterator[list[int]]:
        """Yields optimal models, each time adding a hard constraint with the label "enumerate" against the last.

        That rules out the model itself if `block` is 0; satisfying all the soft constraints that it satisfies, if
        1; and falsifying all that it falsifies, if -1. The time is for all. After a limit, `status` tells.
        """
        mode, deadline = _values.bounded(block, "block", -1, 1), _deadline(time)
        request, last = self._request("solve", assumptions, None), None
        while True:
            started = monotonic()
            result = self._keep(self._result(self._ask(request, deadline, fresh=last is None), started))
            self._raise_ctrl_c()
            if last and result.status is Status.UNSATISFIABLE:  # as in RC2, the last model outlasts the loop
                self.model, self.cost = last.model, last.cost or 0
            if result.status is not Status.OPTIMAL or result.model is None:
                return
            self._open.journal.add(_wire.block(self._open.label_number(ENUMERATED), mode, result.model))
            yield list(result.model)
            if self._channel.stopped or (deadline is not None and monotonic() >= deadline):
                self._keep(self._result(_wire.Reply(0, {"bound": str(result.lower_bound)}, [], []), monotonic()))
                return
            last = result

    def top(
        self,
        k: int,
        *,
        distinct_on: Literals | None = None,
        assumptions: Literals | None = (),
        time: Time | None = None,
        max_work: int | None = None,
    ) -> list[Result]:
        """Returns up to k best solutions, best first, and leaves the problem as it is.

        Any two differ in a variable of `distinct_on`, which is all by default. The limits are for the whole list.
        If it is short, `status` is UNSATISFIABLE when there are no more, and UNKNOWN after a limit.
        """
        started, deadline = monotonic(), _deadline(time)
        request = {"k": _values.bounded(k, "k", 1, _values.MAX_INT64)}
        distinct = None if distinct_on is None else self._open.mention(distinct_on)
        found: list[Result] = []
        last = self._ask(
            {**request, **self._request("top", assumptions, max_work), "distinct_on": distinct},
            deadline,
            lambda reply: found.append(self._result(reply, started)),
        )
        self._keep(self._result(last, started) if "status" in last.head else found[-1])
        if found:
            self.model, self.cost = found[0].model, found[0].cost or 0
        self._raise_ctrl_c()
        return found

    def explain(
        self, assumptions: Literals | None = (), *, time: Time | None = None, max_work: int | None = None
    ) -> Conflict | None:
        """Returns a minimal conflict among the hard constraints and the assumptions, or None if they can hold.

        It raises TimeoutError if it is stopped before it knows which.
        """
        deadline = _deadline(time)
        head = self._ask(self._request("explain", assumptions, max_work), deadline).head
        self._raise_ctrl_c()
        if head["status"] == Status.UNKNOWN:
            raise TimeoutError("stopped before finding either a conflict or a solution")
        if head["status"] != Status.UNSATISFIABLE:
            return None
        return Conflict(
            labels=[self._formula.labels[int(number)] for number in head.get("labels", [])],
            assumptions=head.get("assumptions", []),
            hard=head.get("hard", []),
            lines=head.get("lines", []),
            minimal=head.get("minimal", False),
        )

    @property
    def status(self) -> Status:
        """That of the last solve."""
        return self.result.status if self.result else Status.UNKNOWN

    @property
    def interrupted(self) -> bool:
        """Whether the last solve was cut short by Ctrl-C, `interrupt` or its callback."""
        return self.result.interrupted if self.result else False

    def interrupt(self) -> None:
        """Stops the call in progress, if any. Any thread or signal handler may call it."""
        self._channel.stop()

    def clear_interrupt(self) -> None:
        """Exists for RC2's sake: each call clears an earlier interrupt itself."""
        self._channel.stopped = False

    def oracle_time(self) -> float:
        """Returns the seconds that all solves have taken."""
        return self._seconds

    def _solve(
        self,
        time: Time | None,
        assumptions: Literals | None,
        start: Literals | None,
        target: Weight | None,
        max_work: int | None,
        on_improve: Callable[[Result], object] | None,
    ) -> Result:
        started, deadline = monotonic(), _deadline(time)
        request = self._request("solve", assumptions, max_work)
        if start is not None:
            request["start"] = _values.start(start)
        if target is not None:
            request["target"] = str(_values.weight(target))
        if on_improve is not None and not callable(on_improve):
            raise TypeError(f"on_improve must be callable, not {on_improve!r:.60}")
        if on_improve is not None:
            request["improvements"] = True
        raised: list[BaseException] = []

        def hear(reply: _wire.Reply) -> None:
            if on_improve and not raised:
                try:
                    if _values.is_true(on_improve(self._keep(self._result(reply, started), final=False))):
                        self.interrupt()
                except BaseException as error:  # it waits until the best solution is safe
                    raised.append(error)
                    self.interrupt()

        result = self._keep(self._result(self._ask(request, deadline, hear), started))
        if raised:
            raise raised.pop()
        return result

    def _request(self, kind: str, assumptions: Literals | None, max_work: int | None) -> dict[str, Any]:
        request: dict[str, Any] = {"kind": kind}
        if max_work is not None:
            request["max_work"] = _values.bounded(max_work, "max_work", 1, _values.MAX_INT64)
        if assumptions is not None and (type(assumptions) is not tuple or assumptions):
            request["assumptions"] = self._open.mention(assumptions)
        return request

    def _ask(
        self,
        request: dict[str, Any],
        deadline: float | None,
        hear: Callable[[_wire.Reply], None] = lambda _: None,
        fresh: bool = True,
    ) -> _wire.Reply:
        reply = self._channel.ask(self._open.journal.messages, request, deadline, hear, fresh)
        for message in dict.fromkeys(reply.head.get("warnings", ())):
            warnings.warn(message, SolverWarning, stacklevel=_caller_level())
        if "error" in reply.head:
            raise _FAULTS[reply.head["fault"]](reply.head["error"])
        return reply

    def _raise_ctrl_c(self) -> None:
        if self._channel.pressed_ctrl_c:
            raise KeyboardInterrupt

    def _result(self, reply: _wire.Reply, started: float) -> Result:
        head, formula = reply.head, self._formula
        status, types = Status(head.get("status", "UNKNOWN")), formula.weight_types
        costs = {int(priority): _values.cost(text, types) for priority, text in head.get("costs", {}).items()}
        costs = dict(sorted(costs.items(), reverse=True))
        labels = formula.soft_labels
        return Result(
            status=status,
            cost=next(iter(costs.values()), None),
            lower_bound=_values.cost(head["bound"], types),
            model=reply.model if costs else None,
            falsified=reply.falsified,
            falsified_labels=list({labels[s]: None for s in reply.falsified if s in labels}) if labels else [],
            costs=costs,
            failed_assumptions=head.get("assumptions", []),
            names=formula.names,
            interrupted=self._channel.stopped and status in (Status.UNKNOWN, Status.SATISFIABLE),
            seconds=monotonic() - started,
        )

    def _keep(self, result: Result, final: bool = True) -> Result:
        self.result, self.model = result, result.model
        self.cost = 0 if result.cost is None else result.cost
        if final:
            self._seconds += result.seconds
        return result


def _options(threads: Any, seed: Any, pipeline: Any, settings: Any, memory: Any) -> dict[str, Any]:
    settings = _values.items(settings, "settings")
    if not all(isinstance(setting, str) for setting in settings):
        raise TypeError('each setting must be a string, such as "preprocess=false"')
    if pipeline == "":
        raise ValueError("pipeline must name a preset or a file")
    return {
        "threads": _values.bounded(threads, "threads", 1, 1024),
        "seed": _values.integer(seed, "seed") % 2**64,
        "memory": 0 if memory is None else _values.bounded(memory, "memory in bytes", 2**24, _values.MAX_INT64),
        "pipeline": os.fsdecode(pipeline) if pipeline is not None else "default" if settings else "",
        "settings": settings,
    }


def _deadline(time: Time | None) -> float | None:
    return None if time is None else monotonic() + _values.seconds(time)


def _caller_level() -> int:
    """Returns the stack level, for a warning, of the nearest frame outside this package."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level
