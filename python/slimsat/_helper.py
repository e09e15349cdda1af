"""The helper processes that do the solving, and the pool that reuses them.

A helper holds at most one problem, which is only a cache: the problem's journal can rebuild it in any other.
"""

import atexit
import contextlib
import os
import subprocess
import sys
import threading

from . import _wire

BINARY = os.path.join(os.path.dirname(os.path.abspath(__file__)), "bin", "slimsat")
if sys.platform == "win32":
    BINARY += ".exe"

MAX_PARKED = 32  # each costs a process and two file descriptors
MAX_SPARE = 4
CHUNK = 1 << 16


class SolverError(RuntimeError):
    """The solver's process could not start, died or failed. The Solver keeps its problem."""


class Helper:
    def __init__(self, folder: str | None = None) -> None:
        """One that is given a folder to run in serves only one problem."""
        self.reusable = folder is None
        self.received = 0  # of its problem's journal
        self._unread = bytearray()
        with _forking:
            try:
                self.process = subprocess.Popen(
                    [BINARY, "__serve"], bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=folder
                )
            except OSError as error:
                raise SolverError(f"cannot start the solver: {error}") from error
            assert self.process.stdin and self.process.stdout
            self.requests, self.replies = self.process.stdin, self.process.stdout
            _helpers.add(self)

    def alive(self) -> bool:
        return self.process.poll() is None

    def send(self, data: bytes | bytearray) -> None:
        """Ignores a dead helper, which the next `receive` reports."""
        rest = memoryview(data)
        with contextlib.suppress(BrokenPipeError):
            while rest:
                rest = rest[self.requests.write(rest) :]

    def catch_up(self, journal: bytearray) -> bytes:
        """Sends what is new but its end, which the caller must send, so that a small change wakes the helper once."""
        while True:
            chunk = bytes(journal[self.received : self.received + CHUNK])
            self.received += len(chunk)
            if len(chunk) < CHUNK:
                return chunk
            self.send(chunk)

    def receive(self) -> _wire.Reply:
        kind, size = _wire.HEADER.unpack(self._read(_wire.HEADER.size))
        return _wire.reply(kind, self._read(size))

    def _read(self, size: int) -> bytearray:
        while len(self._unread) < size:
            chunk = self.replies.read(CHUNK)
            if not chunk:
                code = self.process.wait()
                cause = f"was killed by signal {-code}" if code < 0 else f"exited with code {code}"
                raise SolverError(f"the solver's process {cause}; the next solve starts another")
            self._unread += chunk
        data = self._unread[:size]
        del self._unread[:size]
        return data

    def close(self) -> None:
        """The end of its input tells a helper to clean up and exit."""
        with _forking:
            self.requests.close()
            self.replies.close()
            _helpers.discard(self)
        self.process.wait()


# Finalizers use these from any thread at any moment, so each step on them is atomic and takes no lock.
_helpers: set[Helper] = set()
_parked: dict[object, Helper] = {}  # by the problem that each holds, least recently used first
_spare: list[Helper] = []

# A child must inherit no pipe that _helpers lacks.
_forking = threading.RLock()


def acquire(key: object, folder: str | None) -> Helper:
    """Returns the helper that holds this problem, or else an empty one."""
    helper = _parked.pop(key, None)
    while helper is None or not helper.alive():
        if helper is not None:
            helper.close()
        if folder is not None:
            return Helper(folder)
        try:
            helper = _spare.pop()
        except IndexError:
            return Helper()
    return helper


def park(key: object, helper: Helper) -> None:
    _parked[key] = helper
    for oldest in list(_parked)[:-MAX_PARKED]:
        release(oldest)


def release(key: object) -> None:
    """Frees the helper that holds this problem, if there is one."""
    helper = _parked.pop(key, None)
    if helper is None:
        return
    if helper.reusable and len(_spare) < MAX_SPARE and helper.alive():
        helper.send(_wire.CLOSE_MESSAGE)
        helper.received = 0
        _spare.append(helper)
    else:
        helper.close()


@atexit.register
def _close_idle() -> None:
    with contextlib.suppress(KeyError):
        while True:
            _parked.popitem()[1].close()
    with contextlib.suppress(IndexError):
        while True:
            _spare.pop().close()


def _disown_all() -> None:
    """Drops a forked child's copies of the pipes, which leaves the parent's as they are."""
    _parked.clear()
    _spare.clear()
    while _helpers:
        helper = _helpers.pop()
        helper.process.returncode = 0  # so that Popen neither signals nor awaits it
        helper.requests.close()
        helper.replies.close()
    _forking.release()


if sys.platform != "win32":
    os.register_at_fork(before=_forking.acquire, after_in_parent=_forking.release, after_in_child=_disown_all)
