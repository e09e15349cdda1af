"""The messages that have built a problem, from which any helper can build it again."""

from array import array
from typing import Any

from . import _wire
from ._results import Cost

BATCH = 256
PLAIN = (0, 0)  # no label and no priority


class Journal:
    """Gathers single clauses into batches, since a message costs as much as several."""

    def __init__(self) -> None:
        self._messages = bytearray()
        self._highest = 0
        self._unscanned = array("i")  # literals that may be higher; few callers ever ask
        self._kind = PLAIN  # the label and priority of the waiting clauses
        self._hard = array("i")  # each ends in 0, so that one step adds it and Ctrl-C cannot part it
        self._soft: list[tuple[array[int], Cost]] = []

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if isinstance(state["_hard"], list):  # an earlier pickle has an array for each
            self._hard = array("i", [literal for clause in state["_hard"] for literal in (*clause, 0)])

    def add_clause(self, clause: list[Any], weight: Cost | None, kind: tuple[int, int]) -> bool:
        """Adds nothing and returns False unless the list holds only integers that are literals."""
        if kind != self._kind:
            self._flush()
            self._kind = kind
        try:
            if 0 in clause or -(2**31) in clause:
                return False
            if weight is None:
                self._hard.fromlist([*clause, 0])
                return True
            self._soft.append((array("i", clause), weight))
        except (TypeError, ValueError, OverflowError):
            return False
        if len(self._soft) >= BATCH:
            self._flush()
        return True

    def add(self, message: bytes, highest: int = 0) -> None:
        """`highest` is the highest variable that the message brings."""
        self._flush()
        self._highest = max(self._highest, highest)
        self._messages += message

    @property
    def messages(self) -> bytearray:
        self._flush()
        return self._messages

    @property
    def highest(self) -> int:
        self._flush()
        self._highest = max(self._highest, max(map(abs, self._unscanned), default=0))
        del self._unscanned[:]
        return self._highest

    def _flush(self) -> None:
        if self._hard:
            self._unscanned += self._hard
            self._messages += _wire.hard(self._kind[0], self._hard)
            self._hard = array("i")
        if self._soft:
            clauses, weights = zip(*self._soft, strict=True)
            lits = array("i", b"".join(clauses))
            self._unscanned += lits
            self._messages += _wire.clauses(*self._kind, array("i", list(map(len, clauses))), lits, weights)
            self._soft = []
