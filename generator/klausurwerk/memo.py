"""Remembers a function's results on the immutable objects that they are about, which spares hashing whole trees."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


class Remembering:
    """A base for objects whose remembered results never change. What is remembered is not sent to other processes."""

    def __getstate__(self) -> dict[str, object]:
        return {key: value for key, value in self.__dict__.items() if isinstance(key, str)}


def remembered(function: F) -> F:
    """Keep the function's results on its first argument, which is a `Remembering`. The others are hashable."""

    @wraps(function)
    def recall(owner: Remembering, *more: Hashable) -> object:
        known: dict[Any, object] = owner.__dict__  # the attributes under their names, and the results under tuples
        key = (function, more)
        if key not in known:
            known[key] = function(owner, *more)
        return known[key]

    return cast(F, recall)
