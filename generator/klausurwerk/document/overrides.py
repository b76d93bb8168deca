"""A lecturer's own wording and page layouts, which go before the shipped files of the same name."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from jinja2 import TemplateSyntaxError

from klausurwerk.errors import InputError, unknown
from klausurwerk.files.text import read_text
from klausurwerk.resources import DATA

_PAGES = "templates/pages"
_FOLDERS = ("templates", "solutions", _PAGES)
_BLOCK = re.compile(r"[{<]%[-+]? *block +(\w+)")
_IDLE = re.compile(r"{% block (\w+) %}{# not printed #}")


class Override(NamedTuple):
    """One file of a lecturer. `name` is that of the shipped file, such as solutions/thermal-bar.j2."""

    name: str
    path: str
    text: str

    def blocks(self) -> dict[str, int]:
        """The names of the blocks in the file, each with the number of its line."""
        return {match[1]: self.text.count("\n", 0, match.start()) + 1 for match in _BLOCK.finditer(self.text)}

    @contextmanager
    def blamed(self, block: str = "") -> Iterator[None]:
        """Reports any error within the `with` block as an `InputError` in this file, at the line of `block`."""
        try:
            yield
        except TemplateSyntaxError as error:
            raise InputError(f"not valid Jinja2: {error.message}", self.path, error.lineno) from error
        except Exception as error:
            where = f"block {block}: " if block else ""
            cause = where + (str(error) or type(error).__name__)
            raise InputError(cause, self.path, self.blocks().get(block, 1)) from error


@dataclass(frozen=True)
class Overrides:
    files: tuple[Override, ...] = ()
    warnings: tuple[str, ...] = ()

    def get(self, name: str) -> Override | None:
        return next((each for each in self.files if each.name == name), None)

    @contextmanager
    def in_force(self) -> Iterator[None]:
        """Makes these the `current` overrides during a `with` block."""
        token = _current.set(self)
        try:
            yield
        finally:
            _current.reset(token)


_NONE = Overrides()
_current: ContextVar[Overrides] = ContextVar("overrides", default=_NONE)
current = _current.get


def _shipped(folder: str) -> list[str]:
    return sorted(path.name for path in (DATA / folder).glob("*.j2"))


def _checked(name: str, path: Path) -> Override:
    """Reads a lecturer's file. It refuses a block that nothing asks for, which would be ignored without a word."""
    override, shipped = Override(name, str(path), read_text(path, max_megabytes=1)), DATA / name
    fallbacks = [shipped] if shipped.parent.name == "pages" else shipped.parent.glob("*.j2")
    valid = {block for each in fallbacks for block in _BLOCK.findall(each.read_text("utf-8"))}
    for block, line in override.blocks().items():
        if block not in valid:
            raise InputError(unknown("block", block, _BLOCK.findall(shipped.read_text("utf-8"))), str(path), line)
    if not override.blocks() and not shipped.name.startswith("page."):
        raise InputError("there is no {% block NAME %} … {% endblock %} in this file", str(path), 1)
    return override


def _idle_blocks(override: Override) -> list[str]:
    """Warns of each block whose step the pages do not have, and which only keeps its name so that the file opens."""
    idle = _IDLE.findall((DATA / override.name).read_text("utf-8"))
    lines = override.blocks().items()
    return [f"{override.path}:{line}: the block {block} is not printed" for block, line in lines if block in idle]


def read_overrides(folder: Path) -> Overrides:
    """Reads a lecturer's files from the same subfolders as the shipped ones.

    Those of templates/pages may also lie in `folder` itself.
    """
    found: dict[str, Override] = {}
    warnings = []
    for place, meant in (("", _PAGES), *((each, each) for each in _FOLDERS)):
        for path in sorted((folder / place).glob("*.j2")):
            if path.name in _shipped(meant):
                found[f"{meant}/{path.name}"] = _checked(f"{meant}/{path.name}", path)
            elif homes := [each for each in _FOLDERS if path.name in _shipped(each)]:
                warnings.append(
                    f"{path} overrides nothing here; move it to {' or '.join(f'{each}/' for each in homes)}"
                )
            else:
                warnings.append(f"{path} overrides nothing: {unknown('file', path.name, _shipped(meant))}")
    warnings += [warning for override in found.values() for warning in _idle_blocks(override)]
    return Overrides(tuple(found.values()), tuple(warnings))
