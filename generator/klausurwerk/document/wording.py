"""German sentences from Jinja2 files, one named block each.

In a block, `$...$` is a formula and `*...*` is bold; a line break is a space, and `~` a space that does not break.
Inserted values are never read as markup: they travel through the text as numbered slots.
"""

import re
from contextvars import ContextVar
from functools import cache, lru_cache
from typing import Any

from jinja2 import FileSystemLoader, Template

from klausurwerk.algebra.formula import Formula
from klausurwerk.course import reactions_up
from klausurwerk.document import overrides
from klausurwerk.document.overrides import Override
from klausurwerk.document.sandbox import Sandbox, allowance, charged
from klausurwerk.document.tree import Inline, Strong, Text
from klausurwerk.resources import DATA
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import lower, markup

_ALLOWANCE = 50_000  # characters that a block of a lecturer's file may make
_slots: ContextVar[list[Any]] = ContextVar("slots")
_SLOT = re.compile("\x01(\\d+)\x02")
_MARKUP = re.compile(r"(\$[^$]*\$|\*[^*]*\*|\x01\d+\x02)")


def _slot(value: Any) -> str:
    """Keeps a value that a block inserts, and returns the numbered mark that stands for it in the text."""
    charged(value)
    slots = _slots.get()
    slots.append(value)
    return f"\x01{len(slots) - 1}\x02"


def _listed(items: Any, last: str = "und") -> list[Any]:
    """The filter `listed`, which joins items as in "a, b und c"."""
    items = list(items)
    joints = ["", *[", "] * (len(items) - 2), f" {last} "]
    return [part for joint, item in zip(joints, items, strict=False) for part in (joint, item)]


@cache
def _environment() -> Sandbox:
    environment = Sandbox(loader=FileSystemLoader(DATA), finalize=_slot)
    environment.filters["listed"] = _listed
    return environment


@lru_cache(maxsize=64)
def _compiled(override: Override) -> Template:
    with override.blamed():
        return _environment().own_template(override.text)


def _inlines(value: Any) -> list[Inline]:
    if isinstance(value, Formula):
        return [lower(value, slash=True)]
    if isinstance(value, list | tuple):
        return [inline for item in value for inline in _inlines(item)]
    return [value if isinstance(value, Box | Strong) else str(value)]


def _filled(template: Template, block: str, values: dict[str, Any]) -> Text:
    """Renders a block, and splits it into plain words, bold words and formulas."""
    slots: list[Any] = []
    token = _slots.set(slots)
    try:
        rendered = template.environment.concat(
            template.blocks[block](template.new_context({"reactions_up": reactions_up()} | values))
        )
    finally:
        _slots.reset(token)
    inlines: list[Inline] = []
    for index, part in enumerate(_MARKUP.split(" ".join(rendered.split()).replace("~", "\u00a0"))):
        if index % 2 == 0:
            inlines.append(part)
        elif part.startswith("$"):
            formulas = {f"slot_{index}": slots[int(index)] for index in _SLOT.findall(part)}
            inlines.append(markup(_SLOT.sub(r" slot_\1 ", part[1:-1]), formulas))
        elif part.startswith("*"):
            inlines.append(Strong(_SLOT.sub(lambda match: str(slots[int(match[1])]), part[1:-1])))
        else:
            inlines += _inlines(slots[int(part[1:-1])])
    return _merged(inlines)


class Wording:
    """The blocks of one file, such as solutions/thermal-bar.j2, and behind them those of the `shared` files.

    Call it with the name of a block and the values that the block uses. The result is the `Text` of a paragraph or
    heading. A value may be a string, a number, a `Formula`, another `Text`, or a list of these.

    >>> wording = Wording("solutions/thermal-bar.j2")
    >>> wording("equilibrium")
    ('Gleichgewicht',)
    >>> from klausurwerk.algebra.formula import Sym
    >>> words, formula, stop = wording("closes", closes=None, gap=Sym("delta"))
    >>> words.split()[-1], isinstance(formula, Box), stop
    ('Spaltbreite', True, '.')

    A method seldom makes one itself: its `Worksheet` has `posing` for templates/NAME.j2, and `wording` for
    solutions/NAME.j2. A block of a lecturer's file of the same name goes before the shipped one, so the names of
    blocks and of their values must not change.
    """

    def __init__(self, name: str, *shared: str) -> None:
        self._names = (name, *shared)

    def __call__(self, block: str, /, **values: Any) -> Text:
        """The text of the block, from the first file that has it. Raises `KeyError` if none has."""
        for name in self._names:
            if (own := overrides.current().get(name)) and block in (template := _compiled(own)).blocks:
                with own.blamed(block), allowance(_ALLOWANCE):
                    return _filled(template, block, values)
            if block in (template := _environment().get_template(name)).blocks:
                return _filled(template, block, values)
        raise KeyError(block)

    def plain(self, block: str, /, **values: Any) -> str:
        """The block as a string, for one that holds nothing but plain text."""
        return "".join(part for part in self(block, **values) if isinstance(part, str))


def _merged(inlines: list[Inline]) -> Text:
    """Joins neighbouring strings, and drops empty ones, a leading space, and a double space at a joint."""
    merged: list[Inline] = []
    for inline in inlines:
        if isinstance(inline, str) and merged and isinstance(merged[-1], str):
            merged[-1] += inline.removeprefix(" ") if merged[-1].endswith(" ") else inline
        elif isinstance(inline, str) and not merged:
            merged += filter(None, [inline.removeprefix(" ")])
        elif inline != "":
            merged.append(inline)
    return tuple(merged)
