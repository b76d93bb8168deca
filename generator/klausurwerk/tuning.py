"""Settings that make the work faster, for the processes that are ours alone."""

import gc
import os


def tune_process() -> None:
    """For a process of our own, before it loads SymPy. The work makes many small objects, and hardly any cycles."""
    os.environ.setdefault("SYMPY_CACHE_SIZE", "4000")
    gc.set_threshold(200_000, 20, 50)
