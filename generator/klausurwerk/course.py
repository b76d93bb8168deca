"""The sign convention of the course, which holds for all problems that are worked while it is in force."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_reactions_up = ContextVar("reactions_up", default=False)


def reactions_up() -> bool:
    """Whether vertical reactions count upwards, and not along the z axis."""
    return _reactions_up.get()


@contextmanager
def counting_reactions(*, up: bool) -> Iterator[None]:
    token = _reactions_up.set(up)
    try:
        yield
    finally:
        _reactions_up.reset(token)
