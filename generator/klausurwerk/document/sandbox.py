"""Jinja2 for files that pass between colleagues: they can choose, repeat and print, but call nothing of ours."""

from types import BuiltinMethodType
from typing import Any

from jinja2 import StrictUndefined
from jinja2.exceptions import SecurityError
from jinja2.runtime import BlockReference, Context, LoopContext, Macro
from jinja2.sandbox import ImmutableSandboxedEnvironment, safe_range

_MOST = 10_000


class Sandbox(ImmutableSandboxedEnvironment):
    """Jinja2's own sandbox lets a file call any public method, and those of SymPy's expressions run text as code."""

    intercepted_binops = frozenset({"*", "**"})

    def __init__(self, *delimiters: str, **options: Any) -> None:
        super().__init__(*delimiters, undefined=StrictUndefined, auto_reload=False, **options)

    def is_safe_callable(self, obj: Any) -> bool:
        owner = getattr(obj, "__self__", None)
        plain = isinstance(obj, BuiltinMethodType) and type(owner) in (str, dict, list, tuple)
        return plain or obj is safe_range or isinstance(obj, Macro | BlockReference) or isinstance(owner, LoopContext)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        sizes = [len(each) if isinstance(each, str | list | tuple) else each for each in (left, right)]
        if (
            operator == "**"
            or not all(isinstance(size, int | float) for size in sizes)
            or abs(sizes[0] * sizes[1]) > _MOST
        ):
            raise SecurityError(f"powers, and products above {_MOST}, are not allowed")
        return left * right
