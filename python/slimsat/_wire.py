"""The messages that pass between Python and "slimsat __serve".

internal/tool/serve/wire.go describes them.
"""

import json
import struct
from array import array
from collections.abc import Iterable
from typing import Any, NamedTuple

from ._results import Cost

VERSION = 1

OPEN, CLOSE, FILE, DECLARE, CLAUSES, LINEAR, WEIGHT, PRIORITY, REMOVE, BLOCK, QUERY, STOP, NEXT, HARD = range(1, 15)
ANSWER, SOLUTION, IMPROVEMENT = range(1, 4)

HEADER = struct.Struct("=BQ")
_SIZE = struct.Struct("=Q")


def _message(kind: int, *numbers: int, fields: "Iterable[bytes | array[int]]" = ()) -> bytes:
    parts = [struct.pack(f"={len(numbers)}q", *numbers)]
    for field in fields:
        data = bytes(field)
        parts += _SIZE.pack(len(data)), data
    return b"".join([HEADER.pack(kind, sum(map(len, parts))), *parts])


def _words(weights: Iterable[Cost]) -> bytes:
    return " ".join(map(str, weights)).encode()


CLOSE_MESSAGE, STOP_MESSAGE, NEXT_MESSAGE = _message(CLOSE), _message(STOP), _message(NEXT)


def open_(options: dict[str, Any]) -> bytes:
    return _message(OPEN, VERSION, fields=[json.dumps(options).encode()])


def file(name: str, content: bytes, hard_cnf: bool) -> bytes:
    return _message(FILE, hard_cnf, fields=[name.encode(errors="replace"), content])


def declare(count: int = 0, variables: Iterable[int] = ()) -> bytes:
    return _message(DECLARE, count, fields=[array("i", variables)])


def clauses(label: int, priority: int, sizes: "array[int]", lits: "array[int]", weights: Iterable[Cost]) -> bytes:
    return _message(CLAUSES, label, priority, fields=[sizes, lits, _words(weights)])


def hard(label: int, lits: "array[int]") -> bytes:
    return _message(HARD, label, fields=[lits])


def linear(
    label: int, priority: int, lits: "array[int]", coefs: list[int], low: int, high: int, weight: Cost | None
) -> bytes:
    word = _words([] if weight is None else [weight])
    return _message(LINEAR, label, priority, low, high, fields=[lits, array("q", coefs), word])


def weight(soft: int, value: Cost) -> bytes:
    return _message(WEIGHT, soft, fields=[_words([value])])


def priority(soft: int, value: int) -> bytes:
    return _message(PRIORITY, soft, value)


def remove(label: int) -> bytes:
    return _message(REMOVE, label)


def block(label: int, mode: int, model: list[int]) -> bytes:
    return _message(BLOCK, label, mode, fields=[array("i", model)])


def query(request: dict[str, Any]) -> bytes:
    return _message(QUERY, fields=[json.dumps(request).encode()])


class Reply(NamedTuple):
    kind: int
    head: dict[str, Any]
    model: list[int]
    falsified: list[int]


def reply(kind: int, payload: bytearray) -> Reply:
    view, fields = memoryview(payload), []
    while view:
        end = _SIZE.size + _SIZE.unpack_from(view)[0]
        fields.append(view[_SIZE.size : end])
        view = view[end:]
    head, model, falsified = fields
    return Reply(kind, json.loads(str(head, "utf-8")), model.cast("i").tolist(), falsified.cast("i").tolist())
