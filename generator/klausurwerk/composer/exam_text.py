"""Changes entries in the text of an exam file, and keeps its comments, order and style."""

import json
import re
from collections.abc import Callable, Mapping
from copy import deepcopy
from io import StringIO
from itertools import pairwise
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap
from ruamel.yaml.emitter import RoundTripEmitter
from ruamel.yaml.error import YAMLError
from ruamel.yaml.resolver import VersionedResolver

from klausurwerk.errors import InputError
from klausurwerk.files.yamlfile import Place, YamlFile, parse_yaml

Value = str | list[str] | dict[str, str] | None  # as our reader gives it; None removes an entry


class _Emitter(RoundTripEmitter):
    """After a comment above a list, the library may leave out a later line break. This keeps it."""

    def process_scalar(self) -> None:
        super().process_scalar()
        self.no_newline = False


class _Resolver(VersionedResolver):
    """Takes every value as text, as our reader does. So `True` and `+3` stay as they are written."""

    def resolve(self, kind: Any, value: Any, implicit: Any) -> Any:
        tag = super().resolve(kind, value, implicit)
        return self.DEFAULT_SCALAR_TAG if str(tag).endswith(("int", "float", "bool", "timestamp", "value")) else tag


def _typed(value: Any) -> Any:
    """In JSON, numbers and truth values go without quotes."""
    if isinstance(value, dict):
        return {key: _typed(each) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(_typed, value))
    if re.fullmatch(r"-?(0|[1-9][0-9]{0,14})", value):
        return int(value)
    if re.fullmatch(r"-?[0-9]{1,6}\.[0-9]{1,6}", value) and str(float(value)) == value:
        return float(value)
    return {"true": True, "false": False}.get(value, value)


def _put(data: Any, place: Place, value: Any, block: Callable[[], dict[Any, Any]]) -> None:
    """A block that has lost its last entry goes too. A problem in its short form gets the long one."""
    key, *rest = place
    if not rest and value is None:
        data.pop(key, None)
    elif not rest and isinstance(data, CommentedMap) and key not in data and "problems" in data:
        data.insert(list(data).index("problems"), key, value)
    elif not rest:
        data[key] = value
    elif isinstance(key, int):
        if isinstance(data[key], str):
            data[key], data[key]["template"] = block(), data[key]
        _put(data[key], tuple(rest), value, block)
    else:
        if not data.get(key):
            _put(data, (key,), block(), block)
        _put(data[key], tuple(rest), value, block)
        if not data[key]:
            del data[key]


def _on_one_line() -> CommentedMap:
    block = CommentedMap()
    block.fa.set_flow_style()
    return block


class ExamText:
    """Each change returns the new text. It is read back, and refused unless just that has changed."""

    def __init__(self, text: str, path: Path) -> None:
        self.text, self.path = text, path
        self._is_json = text.lstrip().startswith("{") and path.suffix.lower() == ".json"
        self.file: YamlFile = parse_yaml(text, path, may_be_empty=True)
        if "kind" in self.file.data and "problems" not in self.file.data:
            raise self.file.error("this is a problem file, not an exam file; open its folder instead", "kind")
        problems = self.file.data.get("problems") or []
        if not isinstance(problems, list) or not all(isinstance(each, dict | str) for each in problems):
            raise self.file.error("problems: expected a list of problems", "problems")
        self.problems: list[dict[str, Any]] = [
            each if isinstance(each, dict) else {"template": each} for each in problems
        ]

    def new_draw(self) -> str:
        """A number for `draw` that no problem has. With one, a problem's draws stay when others are moved."""
        draws = (str(entry.get("draw")) for entry in self.problems)
        return str(1 + max((int(each) for each in draws if re.fullmatch("[0-9]{1,8}", each)), default=0))

    def _round_trip(self, change: Callable[[Any], None]) -> str:
        if self._is_json:
            change(data := json.loads(self.text))
            return json.dumps(data, ensure_ascii=False, indent=2) + "\n"
        dash = re.search(r"(?m)^( *)-( +)\S", self.text)
        offset, gap = (len(dash[1]), len(dash[2])) if dash else (2, 1)
        yaml = YAML()
        yaml.Emitter, yaml.Resolver = _Emitter, _Resolver
        yaml.preserve_quotes, yaml.width = True, 4096
        yaml.indent(mapping=2, sequence=offset + 1 + gap, offset=offset)
        change(data := yaml.load(self.text) or CommentedMap())
        yaml.dump(data, written := StringIO())
        return (self.text if not self.file.data else "") + written.getvalue()

    def _checked(self, write: Callable[[], str], expected: dict[str, Any]) -> str:
        try:
            text = write()
            if parse_yaml(text, self.path).data == expected:
                return text
        except (YAMLError, ValueError, InputError):
            pass
        cause = "this change would alter other entries too, as with YAML anchors; make it in the text of the file"
        raise InputError(cause, str(self.path))

    def with_values(self, values: Mapping[Place, Value]) -> str:
        def change(data: Any) -> None:
            for place, value in values.items():
                _put(data, place, _typed(value) if value and self._is_json else value, _on_one_line)

        expected = deepcopy(self.file.data)
        for place, value in values.items():
            try:
                _put(expected, place, value, dict)
            except (TypeError, AttributeError) as error:
                raise self.file.error(f"{place[-2]}: expected keys with values", *place[:-1]) from error
        return self._checked(lambda: self._round_trip(change), expected) if values else self.text

    def with_problem(self, entry: dict[str, str]) -> str:
        """The text with a further problem at the end."""

        def change(data: Any) -> None:
            if not data.get("problems"):
                data["problems"] = []
            data["problems"].append(block := _on_one_line())
            block.update(_typed(entry) if self._is_json else entry)

        problems = [*(self.file.data.get("problems") or []), entry]
        return self._checked(lambda: self._round_trip(change), self.file.data | {"problems": problems})

    def _stretches(self, lines: list[str]) -> list[tuple[int, int]] | None:
        """The lines of each problem, with the comments above it. None unless each starts with a dash of its own."""
        starts = [self.file.line("problems", index) - 1 for index in range(len(self.problems))]
        starts = [start - (lines[start - 1].strip() == "-") for start in starts]
        if len(set(starts)) < len(starts) or not all(lines[start].lstrip().startswith("-") for start in starts):
            return None
        later = (line - 1 for place, line in self.file.lines.items() if len(place) == 1 and line - 1 > starts[-1])
        edges, depth = [*starts, min(later, default=len(lines))], lines[starts[0]].index("-")
        for number in range(len(edges)):
            while re.match(rf" {{0,{depth}}}#|\s*$", lines[edges[number] - 1]):
                edges[number] -= 1
        return list(pairwise(edges))

    def in_order(self, order: list[int]) -> str:
        """The text with the problems of those indices. A comment goes with the problem below it.

        The library would leave it with the one above, so whole lines are moved where that is possible.
        """
        lines = self.text.removesuffix("\n").split("\n")

        def change(data: Any) -> None:
            data["problems"][:] = [data["problems"][index] for index in order]

        def write() -> str:
            if not (stretches := self._stretches(lines)):
                return self._round_trip(change)
            moved = [line for index in order for line in lines[slice(*stretches[index])]]
            return "\n".join([*lines[: stretches[0][0]], *moved, *lines[stretches[-1][1] :]]) + "\n"

        problems = [self.file.data["problems"][index] for index in order]
        nothing: Any = None if self._stretches(lines) else []
        return self._checked(write, self.file.data | {"problems": problems or nothing})
