"""Runs one problem's queries on a helper, and stops them on request."""

import _signal  # type: ignore[import-not-found]  # the enums of "signal" take as long as a small solve
import contextlib
import os
import sys
import threading
import weakref
from collections.abc import Callable
from time import monotonic
from types import FrameType
from typing import Any

from . import _helper, _wire

Listener = Callable[[_wire.Reply], None]


class _Query:
    """A query in progress."""

    def __init__(self) -> None:
        self.pid = os.getpid()
        self.writing = threading.Lock()
        self.helper: _helper.Helper | None = None  # set only while the helper has the whole query


_running: dict[object, _Query] = {}
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_running.clear)


def _replace_ctrl_c(old: object, new: object) -> None:
    """Leaves alone a program that has its own use for the signal. Only the main thread gets it."""
    if _signal.getsignal(_signal.SIGINT) is old:
        with contextlib.suppress(ValueError):
            _signal.signal(_signal.SIGINT, new)


class Channel:
    def __init__(self, folder: str | None) -> None:
        """A problem with a folder gets helpers of its own, which run there in the current environment."""
        self.folder = folder
        self.closed = False
        self.stopped = False
        self.pressed_ctrl_c = False
        self._key = object()
        weakref.finalize(self, _helper.release, self._key).atexit = False

    def __reduce__(self) -> tuple[Any, ...]:
        return Channel, (self.folder,), {"closed": self.closed}

    def close(self) -> None:
        self.closed = True
        if self._key in _running:
            self.stop()
        else:
            _helper.release(self._key)

    def stop(self) -> None:
        """Ends the query in progress. It never blocks, so a signal handler may call it."""
        self.stopped = True
        query = _running.get(self._key)
        if query and query.writing.acquire(blocking=False):  # if not, the holder will see the flag
            try:
                if query.helper:
                    query.helper.send(_wire.STOP_MESSAGE)
            finally:
                query.writing.release()

    def ask(
        self, journal: bytearray, request: dict[str, Any], deadline: float | None, hear: Listener, fresh: bool
    ) -> _wire.Reply:
        """Passes every reply but the last to `hear`. A fresh query disregards an earlier `stop`."""
        query = _Query()

        def on_ctrl_c(number: int, frame: FrameType | None) -> None:
            if self.pressed_ctrl_c or os.getpid() != query.pid:
                raise KeyboardInterrupt
            self.pressed_ctrl_c = True
            self.stop()

        try:
            if _running.setdefault(self._key, query) is not query:
                raise RuntimeError("this Solver is already solving; give each thread a Solver of its own")
            self.stopped = self.stopped and not fresh
            self.pressed_ctrl_c = False
            _replace_ctrl_c(_signal.default_int_handler, on_ctrl_c)
            return self._ask(query, journal, request, deadline, hear)
        finally:
            if _running.get(self._key) is query:
                del _running[self._key]
                if self.closed:
                    self.close()
            _replace_ctrl_c(on_ctrl_c, _signal.default_int_handler)

    def _ask(
        self, query: _Query, journal: bytearray, request: dict[str, Any], deadline: float | None, hear: Listener
    ) -> _wire.Reply:
        helper = _helper.acquire(self._key, self.folder)
        try:
            rest = helper.catch_up(journal)
            if deadline is not None:
                request["seconds"] = max(deadline - monotonic(), 1e-9)
            self._send(query, helper, rest + _wire.query(request))
            while (reply := helper.receive()).kind != _wire.ANSWER:
                hear(reply)
                if reply.kind == _wire.IMPROVEMENT:
                    self._send(query, helper, _wire.NEXT_MESSAGE)
            with query.writing:
                query.helper = None
        except BaseException as error:  # a message may be half read
            query.helper = None
            helper.process.kill()
            with query.writing:
                helper.close()
            if self.pressed_ctrl_c and isinstance(error, _helper.SolverError):
                raise KeyboardInterrupt from None  # it hit a helper that was still starting
            raise
        _helper.park(self._key, helper)
        return reply

    def _send(self, query: _Query, helper: _helper.Helper, message: bytes) -> None:
        with query.writing:
            helper.send(message)
            query.helper = helper
        if self.stopped:
            self.stop()
