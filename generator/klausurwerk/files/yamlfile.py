"""YAML with line numbers, validated against a schema.

Scalars stay the text that was typed. So 0.1 is exactly a tenth, 0123 keeps its zero, and a node may be called `no`.
"""

import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import yaml
from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator
from pydantic_core import PydanticCustomError

from klausurwerk.budget import Budget
from klausurwerk.errors import InputError, ModelError, unknown
from klausurwerk.files.complaints import COMMA_HINT, complaint
from klausurwerk.files.text import decode, read_bytes

if TYPE_CHECKING:
    from klausurwerk.algebra.givens import Givens

MAX_MEGABYTES = 1
MAX_DEPTH = 20
MAX_VALUES = 100_000

Place = tuple[str | int, ...]


def comma_hint(key: str) -> str:
    """A hint at the decimal comma if the key may be the decimals of the value before it, and else nothing."""
    return f"; {COMMA_HINT}" if re.fullmatch(r"\d+( .*)?", key) else ""


class Schema(BaseModel):
    """A block of a user's file. An unknown key is a mistake, and a key without a value counts as left out."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: object) -> object:
        if not isinstance(data, dict):
            return data
        valid = [field.alias or name for name, field in cls.model_fields.items()]
        for key in data:
            if key not in valid:
                cause = unknown("key", key, valid) + comma_hint(key)
                raise PydanticCustomError("unknown_key", "{cause}", {"cause": cause, "key": key})
        return {key: value for key, value in data.items() if value is not None}


AsList = BeforeValidator(lambda value: [value] if isinstance(value, str) else value)


def short_for(key: str) -> BeforeValidator:
    """A single value stands for a block that has only this key."""
    return BeforeValidator(lambda value: {key: value} if isinstance(value, str) else value)


S = TypeVar("S", bound=Schema)


@dataclass(frozen=True)
class YamlFile:
    """In a variant of a template, the `drawn` parameters take the place of `given`. Readers add to the `warnings`.

    `units` are those in which a pinned problem prints some givens, where their text does not say it.
    """

    path: Path
    data: dict[str, Any]
    lines: dict[Place, int]
    warnings: list[str] = field(default_factory=list)
    drawn: "Givens | None" = None
    units: dict[str, str] = field(default_factory=dict)

    def line(self, *place: str | int) -> int:
        """The line of `place`, or of the closest thing around it that the file has."""
        while place not in self.lines:
            place = place[:-1]
        return self.lines[place]

    def error(self, cause: str, *place: str | int) -> InputError:
        return InputError(cause, str(self.path), self.line(*place))

    def warn(self, cause: str, *place: str | int) -> None:
        if (warning := str(self.error(cause, *place))) not in self.warnings:
            self.warnings.append(warning)

    def within(self, data: dict[str, Any], *place: str | int) -> "YamlFile":
        """The `data` that stand at a place, as a file of their own."""
        lines = {key[len(place) :]: line for key, line in self.lines.items() if key[: len(place)] == place}
        return replace(self, data=data, lines={(): self.line(*place)} | lines)

    def beside(self, name: str) -> Path | None:
        """The file that `name` in this one means, if there is one.

        It may come from Windows or macOS, and be in UTF-8 although the locale is not.
        """
        for text in (unicodedata.normalize(form, name.replace("\\", "/")) for form in ("NFC", "NFD")):
            for spelling in (text, os.fsdecode(text.encode(errors="surrogateescape"))):
                if os.path.isfile(path := self.path.parent / spelling):
                    return path
        return None

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Give a fault of the model its line in this file."""
        try:
            yield
        except ModelError as error:
            raise self.error(error.cause, *error.path) from error

    def validate(self, schema: type[S], *place: str | int, data: object = None) -> S:
        """The whole file as `schema`, or else `data`, which stands at `place`."""
        try:
            return schema.model_validate(self.data if data is None else data)
        except ValidationError as error:
            details = error.errors()[0]
            where = (*place, *details["loc"])
            if details["type"] == "unknown_key":
                raise self.error(details["msg"], *where, details["ctx"]["key"]) from error
            raise self.error(complaint(details, where), *where) from error


class _Reader:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.lines: dict[Place, int] = {(): 1}
        self.count = 0

    def fail(self, cause: str, node: yaml.Node) -> InputError:
        return InputError(cause, str(self.path), node.start_mark.line + 1)

    def value(self, node: yaml.Node, place: Place, depth: int = 0) -> Any:
        self.count += 1
        if depth > MAX_DEPTH or self.count > MAX_VALUES:
            raise self.fail(f"the file nests deeper than {MAX_DEPTH} or unfolds to more than {MAX_VALUES} values", node)
        if not node.tag.startswith("tag:yaml.org,2002:") or "python" in node.tag:
            raise self.fail(f"YAML tags such as {node.tag} are not read; put text that starts with ! in quotes", node)
        if isinstance(node, yaml.ScalarNode):
            # JSON writes a character beyond 16 bits as two escapes.
            text = node.value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
            return None if node.tag.endswith(":null") else unicodedata.normalize("NFC", text).strip()
        if isinstance(node, yaml.SequenceNode):
            self.check_commas(node)
            self.lines |= {(*place, index): item.start_mark.line + 1 for index, item in enumerate(node.value)}
            return [self.value(item, (*place, index), depth + 1) for index, item in enumerate(node.value)]
        return self.mapping(node, place, depth)

    def check_commas(self, node: yaml.Node) -> None:
        """Refuse a list such as [0,8, 1,2]. It is meant as two numbers, since its commas are not spaced alike."""
        pairs = [(a, b) for a, b in pairwise(node.value) if isinstance(a.value, str) and isinstance(b.value, str)]
        tight = [(a.value, b.value) for a, b in pairs if b.start_mark.index == a.end_mark.index + 1]
        for first, second in tight if len(tight) < len(pairs) else ():
            if re.fullmatch(r"-?\d+", first) and re.match(r"\d", second):
                raise self.fail(f"'{first},{second}' would be two values; {COMMA_HINT}", node)

    def mapping(self, node: yaml.Node, place: Place, depth: int) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for key_node, value_node in node.value:
            if not isinstance(key_node, yaml.ScalarNode):
                raise self.fail("a key must be a plain name", key_node)
            key = unicodedata.normalize("NFC", key_node.value).strip()
            if key_node.tag.endswith(":merge"):
                for source in value_node.value if isinstance(value_node, yaml.SequenceNode) else [value_node]:
                    if not isinstance(block := self.value(source, place, depth + 1), dict):
                        raise self.fail("<< takes keys with values", key_node)
                    merged = block | merged
            elif key in own:
                raise self.fail(f"'{key}' appears twice; the first is in line {self.lines[*place, key]}", key_node)
            else:
                self.lines[*place, key] = key_node.start_mark.line + 1
                own[key] = self.value(value_node, (*place, key), depth + 1)
        return merged | own


def read_yaml(path: Path, *, may_be_empty: bool = False) -> YamlFile:
    text, warnings = decode(read_bytes(path, MAX_MEGABYTES), str(path))
    with Budget(lambda excess: InputError(f"reading this file takes {excess}", str(path), 1)).spending():
        return replace(parse_yaml(text, path, may_be_empty=may_be_empty), warnings=warnings)


def parse_yaml(text: str, path: Path, *, may_be_empty: bool = False) -> YamlFile:
    text = re.sub(r"(?m)(?<![ \t])[ \t]+$", "", text.replace("\u00a0", " "))
    if text.lstrip().startswith("{"):
        text = text.replace("\t", " ")  # JSON allows tabs where YAML does not
    try:
        root = yaml.compose(text, Loader=yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        mark, opened = error.problem_mark, error.context_mark
        cause = "a tab character; indent with spaces" if "'\\t'" in str(error.problem) else str(error.problem)
        if opened and mark and opened.line != mark.line:
            cause += f" ({error.context} that starts in line {opened.line + 1})"
        if "mapping values" in cause:
            cause += "; check the indentation, and put text that holds ': ' in quotes"
        if "got '?'" in cause:
            cause += "; inside [] or {}, put text that holds a ? in quotes"
        raise InputError(f"not valid YAML: {cause}", str(path), mark.line + 1 if mark else 1) from error
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise InputError("not valid YAML: a control character", str(path), line) from error
    except RecursionError as error:
        raise InputError(f"the file nests deeper than {MAX_DEPTH}", str(path), 1) from error
    reader = _Reader(path)
    data = ({} if may_be_empty else None) if root is None else reader.value(root, ())
    if not isinstance(data, dict):
        raise InputError("the file is empty" if data is None else "expected keys with values", str(path), 1)
    return YamlFile(path, data, reader.lines)
