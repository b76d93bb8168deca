"""Settings that make the work faster."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager


def tune_process() -> None:
    """Set caches, threads and the garbage collector of a process of our own, before it loads NumPy and SymPy.

    The work makes many objects, but few cycles, so the collector need seldom run.
    """
    os.environ.setdefault("SYMPY_CACHE_SIZE", "4000")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are tiny, and idle threads spin
    gc.set_threshold(200_000, 20, 50)


@contextmanager
def without_collector() -> Iterator[None]:
    """Switch off the garbage collector for a block.

    A key is a great many small objects that all stay in use, so searching them for garbage is wasted time.
    """
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.freeze()  # these two make all objects old without looking at them
            gc.unfreeze()
            gc.enable()
