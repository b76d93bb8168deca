"""Limits the time and the memory that work on a user's file may take.

How long exact algebra takes cannot be told from the size of a file. So a thread watches the work, and interrupts it
as Ctrl-C would. That works on every system and in every thread, but not inside a long call of compiled code.
"""

import ctypes
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

SECONDS = 20
MEGABYTES = 1000  # on top of what the process holds already
_PAUSE = 0.05  # seconds between two looks
_TIME_TO_CLEAR_UP = 1.0  # seconds that stopped work gets before it is stopped again


class _Interrupt(BaseException):
    """Stops the work. It is no `Exception`, so that code which tries another way after a failure does not catch it."""


def _megabytes_in_use() -> float:
    import psutil  # most work is over before the first look

    return float(psutil.Process().memory_info().rss) / 2**20


class Watch(threading.Thread):
    """Calls `stop` again and again, from when the time or the memory is used up until `end`. `excess` says which."""

    def __init__(self, seconds: float, stop: Callable[[], object], spent: float = 0) -> None:
        super().__init__(daemon=True)
        self.excess: str | None = None
        self._seconds, self._deadline, self._stop_work = seconds, time.monotonic() + seconds - spent, stop
        self._ended, self._turn = threading.Event(), threading.Lock()

    def run(self) -> None:
        at_first = None
        while not self._ended.wait(_PAUSE):
            in_use = _megabytes_in_use()
            at_first = at_first or in_use
            if time.monotonic() > self._deadline:
                self.excess = f"more than {self._seconds:g} s"
            elif in_use - at_first > MEGABYTES:
                self.excess = f"more than {MEGABYTES} MB of memory"
            with self._turn:
                if self.excess and not self._ended.is_set():
                    self._stop_work()
            if self.excess:
                self._ended.wait(_TIME_TO_CLEAR_UP)

    def end(self) -> None:
        with self._turn:
            self._ended.set()


def _raise_in(thread: int, error: type[BaseException] | None) -> None:
    """Raise the error in that thread. None takes back an error that the thread has not met yet."""
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), error and ctypes.py_object(error))


class Budget:
    """What one file may take in all the blocks that are `spending` it.

    `refusal` makes the error from words such as "more than 20 s".
    """

    def __init__(self, refusal: Callable[[str], Exception]) -> None:
        self._refusal, self._spent = refusal, 0.0

    @contextmanager
    def spending(self) -> Iterator[None]:
        thread, spent, started = threading.get_ident(), self._spent, time.monotonic()
        watch = Watch(SECONDS, lambda: _raise_in(thread, _Interrupt), self._spent)
        try:
            try:
                watch.start()
                yield
            finally:
                watch.end()
                self._spent = spent + time.monotonic() - started
                if watch.excess:
                    _raise_in(thread, None)
        except _Interrupt:
            watch.end()
            if watch.excess is None:  # that of a budget further out
                raise
            raise self._refusal(watch.excess) from None
