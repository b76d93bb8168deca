"""The composer's forms. They are made from the schemas, so a new key, option or template needs no code here."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

import yaml

from klausurwerk.composer.exam_text import Value
from klausurwerk.exam.schemas import Json, entries_schema, options_schema
from klausurwerk.families import catalogue
from klausurwerk.files.yamlfile import Place
from klausurwerk.sources.problem_file import METHODS

# Keys that have buttons of their own, or that are too deep for a form
_WITHOUT_FIELD = ("problems", "grading", "template", "options", "pool", "parts", "draw", "keep")
_MOST_CHOICES = 12  # whole numbers in a list to choose from


class FormField(NamedTuple):
    """`text` is empty where the file says nothing, and `usual` then holds. `choices` have a value and its words."""

    place: Place
    label: str
    kind: Literal["choice", "text", "number", "lines", "values"]
    text: str
    usual: str
    choices: tuple[tuple[str, str], ...] = ()

    @property
    def name(self) -> str:
        return ".".join(map(str, self.place))

    def value_of(self, typed: str) -> Value:
        """What the file is to hold for that text."""
        if self.kind == "lines":
            return [" ".join(line.split()) for line in typed.splitlines() if line.strip()] or None
        if self.kind == "values":
            return [each.strip().replace(",", ".") for each in typed.split(";") if each.strip()] or None
        typed = " ".join(typed.split())
        return (typed.replace(",", ".") if self.kind == "number" else typed) or None


@cache
def _words() -> dict[str, dict[str, str]]:
    words: dict[str, dict[str, str]] = yaml.safe_load(Path(__file__).with_name("words.yaml").read_bytes())
    return words


def _in_words(key: str, value: object) -> str:
    text, words = str(value).lower() if isinstance(value, bool) else str(value), _words()["values"]
    if key == "method" and text in catalogue.NAMES:
        return catalogue.template(text).gallery.title
    return words.get(f"{key}.{text}") or words.get(text, text)


def _alternatives(schema: Json) -> Iterator[Json]:
    yield schema
    for each in schema.get("anyOf", ()):
        yield from _alternatives(each)


def _choices(schema: Json) -> list[str]:
    for each in _alternatives(schema):
        if "enum" in each:
            return list(map(str, each["enum"]))
        if each.get("type") == "boolean":
            return ["true", "false"]
        if "maximum" in each and each["maximum"] - each.get("minimum", 0) < _MOST_CHOICES:
            return list(map(str, range(each.get("minimum", 0), each["maximum"] + 1)))
    return []


def _field(place: Place, schema: Json, value: Any, usual: object) -> FormField:
    key, types = str(place[-1]), [each.get("type") for each in _alternatives(schema)]
    label, usual = _words()["keys"].get(key, key), "" if usual is None else _in_words(key, usual)
    texts = list(map(str, value)) if isinstance(value, list) else [] if value is None else [str(value)]
    if choices := _choices(schema):
        values = dict.fromkeys([*choices, *texts])  # what the file has stays on offer, however it is spelled
        return FormField(place, label, "choice", ", ".join(texts), usual, tuple((v, _in_words(key, v)) for v in values))
    if "array" in types:
        return FormField(place, label, "lines", "\n".join(texts), usual)
    return FormField(place, label, "number" if "number" in types else "text", ", ".join(texts), usual)


def _fields(schema: Json, data: Mapping[str, Any], *place: str | int) -> list[FormField]:
    keys = ((key, each) for key, each in schema["properties"].items() if key not in _WITHOUT_FIELD)
    return [_field((*place, key), each, data.get(key), each.get("default")) for key, each in keys]


def _block(data: Mapping[str, Any], key: str) -> Mapping[str, Any]:
    return found if isinstance(found := data.get(key), dict) else {}


def cover_fields(data: Mapping[str, Any]) -> list[FormField]:
    """The keys of the exam itself, in the order of `words.yaml`."""
    schema, order = entries_schema(), list(_words()["keys"])
    pass_mark = schema["definitions"]["Settings"]["properties"]["pass_mark"]
    fields = _fields(schema, data)
    fields.append(_field(("grading", "pass_mark"), pass_mark, _block(data, "grading").get("pass_mark"), "50 %"))
    return sorted(fields, key=lambda each: order.index(each.place[-1]) if each.place[-1] in order else len(order))


def problem_fields(index: int, entry: Mapping[str, Any]) -> list[FormField]:
    return _fields(entries_schema()["definitions"]["_ProblemEntry"], entry, "problems", index)


def option_fields(index: int, entry: Mapping[str, Any]) -> list[FormField]:
    """None for a pool or a problem of several parts."""
    if not isinstance(name := entry.get("template"), str):
        return []
    given, place, schema = _block(entry, "options"), ("problems", index, "options"), options_schema(name)["properties"]
    if name not in catalogue.NAMES:
        methods = {"enum": list(dict.fromkeys(each for own in METHODS.values() for each in own if each != "formulas"))}
        return _fields({"properties": schema | {"method": methods}}, given, *place)
    options = catalogue.template(name).options | {"parts": catalogue.PARTS}
    usual = {key: option.default for key, option in options.items()}
    usual |= options["difficulty"].sets.get(str(given.get("difficulty")), {})
    order = sorted(options, key=lambda key: key != "difficulty")
    return [_field((*place, key), schema[key], given.get(key), usual[key]) for key in order]


def range_fields(index: int, entry: Mapping[str, Any]) -> list[FormField]:
    """The values of a template's givens. One that the file gives in steps has no field."""
    if entry.get("template") not in catalogue.NAMES:
        return []
    fields, given = [], _block(_block(entry, "options"), "ranges")
    for name, usual in catalogue.template(entry["template"]).ranges.items():
        if isinstance(own := given.get(name) or [], list):
            text, words = ("; ".join(map(str, values)).replace(".", ",") for values in (own, usual.values))
            label = f"{name} in {usual.unit}" if usual.unit else name
            fields.append(FormField(("problems", index, "options", "ranges", name), label, "values", text, words))
    return fields


def changes(fields: Iterable[FormField], typed: Mapping[str, str]) -> dict[Place, Value]:
    """Only what was changed in the form, so that all else stays as the file spells it."""
    pairs = ((field, field.value_of(typed[field.name])) for field in fields if field.name in typed)
    return {field.place: value for field, value in pairs if value != field.value_of(field.text)}
