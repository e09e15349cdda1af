"""The messages that have built a problem, from which any helper can build it again."""

from array import array

from . import _wire
from ._results import Cost

BATCH = 256


class Journal:
    """Gathers single clauses into batches, since a message costs as much as several."""

    def __init__(self) -> None:
        self._messages = bytearray()
        self._highest = 0
        self._unscanned = array("i")  # literals that may be higher; few callers ever ask
        self._kind = (0, 0)  # the label and priority of the waiting clauses
        self._room = BATCH
        self._hard: list[array[int]] = []
        self._soft: list[tuple[array[int], Cost]] = []

    def add_clause(self, lits: "array[int]", weight: Cost | None, kind: tuple[int, int]) -> None:
        self._room -= 1
        if self._room < 0 or kind != self._kind:
            self._flush()
            self._kind, self._room = kind, BATCH
        if weight is None:
            self._hard.append(lits)
        else:
            self._soft.append((lits, weight))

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
            self._messages += self._encode(self._hard, [])
            self._hard = []
        if self._soft:
            self._messages += self._encode([lits for lits, _ in self._soft], [weight for _, weight in self._soft])
            self._soft = []

    def _encode(self, clauses: "list[array[int]]", weights: list[Cost]) -> bytes:
        lits = array("i", b"".join(clauses))
        self._unscanned += lits
        return _wire.clauses(*self._kind, array("i", list(map(len, clauses))), lits, weights)
