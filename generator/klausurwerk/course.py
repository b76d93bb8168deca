"""The sign convention and the unit of force, which hold for all problems that are worked while they are in force."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_reactions_up = ContextVar("reactions_up", default=False)
_in_newtons = ContextVar("in_newtons", default=False)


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


def shown_unit(unit: str) -> str:
    """The unit in which a result is printed and asked: N in place of kN, if the problem's loads are in N."""
    return unit.replace("kN", "N") if _in_newtons.get() else unit


@contextmanager
def showing_forces(*, in_newtons: bool) -> Iterator[None]:
    token = _in_newtons.set(in_newtons)
    try:
        yield
    finally:
        _in_newtons.reset(token)
