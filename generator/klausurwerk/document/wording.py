"""German sentences from Jinja2 files, one named block each.

In a block, `$...$` is a formula and `*...*` is bold; a line break is a space, and `~` a space that does not break.
Inserted values are never read as markup: they travel through the text as numbered slots.
"""

import re
from contextvars import ContextVar
from functools import cache
from typing import Any

from jinja2 import FileSystemLoader, StrictUndefined
from jinja2.sandbox import SandboxedEnvironment

from klausurwerk.algebra.formula import Formula
from klausurwerk.document.tree import Inline, Strong, Text
from klausurwerk.resources import DATA
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import lower, markup

_slots: ContextVar[list[Any]] = ContextVar("slots")
_SLOT = re.compile("\x01(\\d+)\x02")
_MARKUP = re.compile(r"(\$[^$]*\$|\*[^*]*\*|\x01\d+\x02)")


def _slot(value: Any) -> str:
    slots = _slots.get()
    slots.append(value)
    return f"\x01{len(slots) - 1}\x02"


def _listed(items: Any, last: str = "und") -> list[Any]:
    """a, b und c"""
    items = list(items)
    joints = ["", *[", "] * (len(items) - 2), f" {last} "]
    return [part for joint, item in zip(joints, items, strict=False) for part in (joint, item)]


@cache
def _environment() -> SandboxedEnvironment:
    environment = SandboxedEnvironment(
        loader=FileSystemLoader(DATA), undefined=StrictUndefined, finalize=_slot, auto_reload=False
    )
    environment.filters["listed"] = _listed
    return environment


def _inlines(value: Any) -> list[Inline]:
    if isinstance(value, Formula):
        return [lower(value, slash=True)]
    if isinstance(value, list | tuple):
        return [inline for item in value for inline in _inlines(item)]
    return [value if isinstance(value, Box | Strong) else str(value)]


class Wording:
    """The blocks of one file, such as solutions/thermal-bar.j2, and behind them those of the `shared` files."""

    def __init__(self, name: str, *shared: str) -> None:
        self._templates = [_environment().get_template(each) for each in (name, *shared)]

    def __call__(self, block: str, /, **values: Any) -> Text:
        template = next(each for each in self._templates if block in each.blocks)
        slots: list[Any] = []
        token = _slots.set(slots)
        try:
            rendered = "".join(template.blocks[block](template.new_context(values)))
        finally:
            _slots.reset(token)
        inlines: list[Inline] = []
        for part in _MARKUP.split(" ".join(rendered.split()).replace("~", "\u00a0")):
            if part.startswith("$"):
                formulas = {f"slot_{index}": slots[int(index)] for index in _SLOT.findall(part)}
                inlines.append(markup(_SLOT.sub(r" slot_\1 ", part[1:-1]), formulas))
            elif part.startswith("*"):
                inlines.append(Strong(_SLOT.sub(lambda match: str(slots[int(match[1])]), part[1:-1])))
            elif match := _SLOT.fullmatch(part):
                inlines += _inlines(slots[int(match[1])])
            else:
                inlines.append(part)
        return _merged(inlines)

    def plain(self, block: str, /, **values: Any) -> str:
        """A block that holds nothing but text."""
        return "".join(part for part in self(block, **values) if isinstance(part, str))


def _merged(inlines: list[Inline]) -> Text:
    merged: list[Inline] = []
    for inline in inlines:
        if isinstance(inline, str) and merged and isinstance(merged[-1], str):
            merged[-1] += inline.removeprefix(" ") if merged[-1].endswith(" ") else inline
        elif isinstance(inline, str) and not merged:
            merged += filter(None, [inline.removeprefix(" ")])
        elif inline != "":
            merged.append(inline)
    return tuple(merged)
