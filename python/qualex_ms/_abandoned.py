"""Waits for abandoned LAPACK calls before the process exits or forks.

A stopped run doesn't wait for LAPACK, which can't be interrupted. OpenBLAS shuts its threads down at exit and before
a fork, and hangs or crashes if such a call is still running. On Linux a thread inherits the name of the one that
starts it, so the call can be found by the name of the run's thread. Elsewhere nothing is found.
"""

import atexit
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ._native import THREAD_NAME

# A busy thread may sleep for a moment on a lock, so it counts as gone only after several looks.
_LOOKS = 3
_PAUSE = 0.01

_running: list[None] = []


@contextmanager
def running() -> Iterator[None]:
    """Marks a run that its caller still waits for. It may go on for hours, so nothing else waits meanwhile."""
    _running.append(None)
    try:
        yield
    finally:
        _running.pop()


def _states() -> Iterator[bytes]:
    for task in Path("/proc/self/task").glob("*"):
        with suppress(OSError):
            yield (task / "stat").read_bytes().partition(f"({THREAD_NAME}) ".encode())[2][:1]


def _wait() -> None:
    # OpenBLAS's own threads may carry the name too, but they sleep when there is no call.
    quiet = 0
    while quiet < _LOOKS and not _running and (states := set(_states()) - {b""}):
        quiet = 0 if states & {b"R", b"D"} else quiet + 1
        time.sleep(_PAUSE)


@atexit.register
def _at_exit() -> None:
    # After an uncaught Ctrl-C a script dies by the signal, at once and without OpenBLAS's handler.
    if hasattr(sys, "ps1") or type(getattr(sys, "last_value", None)) is not KeyboardInterrupt:
        _wait()


if sys.platform == "linux":
    os.register_at_fork(before=_wait)
