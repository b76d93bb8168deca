"""Jinja2 for files that pass between colleagues: they can choose, repeat and print, but call nothing of ours.

Such a file also has an allowance of work. Each turn of a loop, each call and each character that it makes is charged,
where possible beforehand. So a file that loops or grows is refused at once, and alike on every machine.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from types import BuiltinMethodType
from typing import Any

from jinja2 import StrictUndefined, Template, nodes
from jinja2.exceptions import SecurityError
from jinja2.runtime import BlockReference, Context, LoopContext, Macro
from jinja2.sandbox import ImmutableSandboxedEnvironment, safe_range
from jinja2.visitor import NodeTransformer

_LARGEST_PRODUCT = 10_000
_STEP = 10  # a turn of a loop or a call costs as much as so many characters
# The result of these can be as long as the product of two arguments, or as a number within one.
_MULTIPLYING = frozenset(("replace", "join", "indent", "wordwrap", "expandtabs", "translate", "tojson", "urlize"))
_FORMATTING = frozenset(("format", "%"))
_WIDTH = re.compile(r"[%.][^\s\d]{0,40}(\d+)")
_MOST_DIGITS = 20  # of a width that are read; so many exceed any allowance

_left: ContextVar[int | None] = ContextVar("allowance", default=None)


@contextmanager
def allowance(characters: int) -> Iterator[None]:
    """Limits the work within the `with` block in which a lecturer's file is filled. Shipped files are not charged."""
    token = _left.set(characters)
    try:
        yield
    finally:
        _left.reset(token)


def _charge(cost: int) -> None:
    if (left := _left.get()) is not None:
        if cost > left:
            raise SecurityError("it repeats too often or makes too much text")
        _left.set(left - cost)


def charged(value: Any) -> int:
    """Charges a value's size, and gives it: the characters of a text or of all that a list holds, or else 1."""
    if _left.get() is None:
        return 0
    if isinstance(value, dict | list | tuple):
        _charge(len(value))
        return len(value) + sum(map(charged, value.items() if isinstance(value, dict) else value))
    size = len(value) if isinstance(value, str | range) else 1
    _charge(size)
    return size


def _charge_call(name: str, arguments: Iterable[Any]) -> None:
    """Charges a method, filter or operator of that name with the greatest length that its result can have."""
    if _left.get() is None:
        return
    arguments = list(arguments)
    numbers = [abs(each) for each in arguments[1:] if isinstance(each, int)]
    if name in _FORMATTING:  # as in "%9999s" and "%(a)s%(a)s"
        pattern = str(arguments[0])
        if re.search(r"%[-+ #\d.]*\*", pattern):
            raise SecurityError("a format must state its width, and not take it from a value")
        numbers = [int(width[:_MOST_DIGITS]) for width in _WIDTH.findall(pattern)]
        numbers.append(pattern.count("%") * max(map(charged, arguments)))
    sizes = sorted([1, 1, *map(charged, arguments), *numbers])
    _charge(_STEP + sum(numbers) + (sizes[-1] * sizes[-2] if name in _MULTIPLYING else 0))


def _charged_filter(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def charging(*arguments: Any, **options: Any) -> Any:
        if _left.get() is not None:  # what another filter yields one by one has no size yet
            arguments = tuple(list(each) if isinstance(each, Iterator) else each for each in arguments)
            _charge_call(name, [*arguments, *options.values()])
        return function(*arguments, **options)

    return charging


def _turns(items: Any) -> Any:
    """Charges a loop over the items beforehand, and returns them."""
    items = items if isinstance(items, Sized) else list(items)
    _charge(_STEP * len(items))
    return items


class _Charging(NodeTransformer):
    """Leads loops and the operator ~ through filters, since Jinja2's sandbox has no hook for them."""

    def visit_For(self, node: nodes.For) -> nodes.Node:
        self.generic_visit(node)
        node.iter = nodes.Filter(node.iter, "turns", [], [], None, None, lineno=node.lineno)
        return node

    def visit_Concat(self, node: nodes.Concat) -> nodes.Node:
        self.generic_visit(node)
        return nodes.Filter(nodes.List(node.nodes), "join", [], [], None, None, lineno=node.lineno)


class Sandbox(ImmutableSandboxedEnvironment):
    """An environment in which a file can call only macros, `range`, and the methods of loops and of plain data.

    Jinja2's own sandbox lets a file call any public method, and those of SymPy's expressions run text as code.
    """

    intercepted_binops = frozenset({"*", "**", "+", "%"})

    def __init__(self, *delimiters: str, **options: Any) -> None:
        super().__init__(*delimiters, undefined=StrictUndefined, auto_reload=False, **options)
        self.filters = {name: _charged_filter(name, each) for name, each in self.filters.items()} | {"turns": _turns}

    def own_template(self, text: str) -> Template:
        """Compiles a lecturer's file, which is then to be filled within an `allowance`."""
        with allowance(len(text) * 2 * _STEP + _LARGEST_PRODUCT):  # Jinja2 works out constant parts at once
            return self.from_string(_Charging().visit(self.parse(text)).set_environment(self))

    @staticmethod
    def concat(pieces: Iterable[str]) -> str:
        """Joins what a template, block or macro prints."""
        return "".join(pieces if _left.get() is None else (piece for piece in pieces if charged(piece)))

    def is_safe_callable(self, obj: Any) -> bool:
        owner = getattr(obj, "__self__", None)
        plain = isinstance(obj, BuiltinMethodType) and type(owner) in (str, dict, list, tuple)
        return plain or obj is safe_range or isinstance(obj, Macro | BlockReference) or isinstance(owner, LoopContext)

    def call(self, context: Context, obj: Any, /, *arguments: Any, **options: Any) -> Any:
        if isinstance(obj, BuiltinMethodType):
            own = (value for name, value in options.items() if not name.startswith("_"))
            _charge_call(obj.__name__, [obj.__self__, *arguments, *own])
        _charge(_STEP)
        return super().call(context, obj, *arguments, **options)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        if operator in ("*", "**"):
            sizes = [len(each) if isinstance(each, str | list | tuple) else each for each in (left, right)]
            are_numbers = all(isinstance(size, int | float) for size in sizes)
            if operator == "**" or not are_numbers or abs(sizes[0] * sizes[1]) > _LARGEST_PRODUCT:
                raise SecurityError(f"powers, and products above {_LARGEST_PRODUCT}, are not allowed")
            return left * right
        if not isinstance(left, int | float):
            _charge_call(operator, [left, right])
        return super().call_binop(context, operator, left, right)
