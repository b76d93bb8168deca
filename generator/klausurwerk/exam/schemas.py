"""JSON Schemas for editors, made from the same classes that check the files."""

import json
from functools import cache
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema
from pydantic_core import core_schema

from klausurwerk.exam.examfile import ExamEntry
from klausurwerk.families import catalogue
from klausurwerk.problem_files.chain_file import ChainEntry
from klausurwerk.problem_files.pinned_entry import KEY, PinnedEntry
from klausurwerk.problem_files.structure_file import StructureEntry
from klausurwerk.problem_files.template_file import DrawnEntry, TemplateEntry
from klausurwerk.sources.naming import FileOptions
from klausurwerk.sources.problem_file import METHODS

Json = dict[str, Any]
_DIALECT = "http://json-schema.org/draft-07/schema#"  # the one that editors know best
_SCALAR = {"type": ["string", "number"]}
_PARAMETER = {"$ref": "#/definitions/Parameter"}


class _AsTyped(GenerateJsonSchema):
    """Makes a schema of the files as they are typed.

    We read every scalar as text, while an editor sees numbers; and many entries have a short form.
    """

    def str_schema(self, schema: core_schema.StringSchema) -> Json:
        return super().str_schema(schema) | _SCALAR

    def literal_schema(self, schema: core_schema.LiteralSchema) -> Json:
        return {"enum": [int(each) if str(each).isdecimal() else each for each in schema["expected"]]}

    def tuple_schema(self, schema: core_schema.TupleSchema) -> Json:
        found = super().tuple_schema(schema)
        return found | ({"items": found.pop("prefixItems")[0]} if "prefixItems" in found else {})

    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> Json:
        inner = super().function_before_schema(schema)
        whole_class = schema["schema"]["type"] in ("model-fields", "function-before")
        return inner if whole_class else {"anyOf": [inner, _SCALAR]}

    def field_title_should_be_set(self, schema: object) -> bool:
        return False


def _schema(model: type[BaseModel], definitions: Json) -> Json:
    schema = model.model_json_schema(ref_template="#/definitions/{model}", schema_generator=_AsTyped)
    definitions |= schema.pop("$defs", {})
    if "anyOf" not in (parameter := definitions.get("Parameter", {"anyOf": []})):
        definitions["Parameter"] = {"anyOf": [parameter, {"type": "array", "items": _SCALAR}, _SCALAR]}
    return schema


def _options(name: str, definitions: Json) -> Json:
    template = catalogue.template(name)
    family = _schema(template.family, definitions)["properties"]
    options = {
        key: (family.get(key) or {"enum": option.values})
        | {"description": f"{option.description} (default: {option.default})"}
        for key, option in template.options.items()
    }
    ranges = dict.fromkeys(template.ranges, _PARAMETER)
    options["parts"] = {"type": ["array", "string", "integer"], "description": catalogue.PARTS.description}
    options["ranges"] = {"type": "object", "properties": ranges, "additionalProperties": False}
    return {"properties": options, "additionalProperties": False}


def _exam() -> Json:
    definitions: Json = {}
    schema = _schema(ExamEntry, definitions)
    _schema(DrawnEntry, definitions)
    names = [{"const": name, "description": catalogue.template(name).description} for name in catalogue.NAMES]
    path = {"type": "string", "pattern": r"\.([yY][aA]?[mM][lL]|json)$"}
    cases = [({"const": name}, _options(name, definitions)) for name in catalogue.NAMES]
    definitions["Options"] = {
        "allOf": [
            {
                "if": {"properties": {"template": name}, "required": ["template"]},
                "then": {"properties": {"options": options}},
            }
            for name, options in [*cases, (path, _schema(FileOptions, definitions))]
        ]
    }
    definitions["TemplateName"] = {"anyOf": [*names, path]}
    for entry in definitions.values():
        if "template" in entry.get("properties", ()):
            entry["properties"]["template"] = {"$ref": "#/definitions/TemplateName"}
            entry["allOf"] = [{"$ref": "#/definitions/Options"}]
    return schema | {"title": "Klausurwerk exam file", "definitions": definitions}


@cache
def entries_schema() -> Json:
    """Of the exam file without the options, which would load every template. It has its `definitions`."""
    definitions: Json = {}
    return _schema(ExamEntry, definitions) | {"definitions": definitions}


def options_schema(template: str) -> Json:
    """Of the options of a built-in template, or else of a file."""
    return _options(template, {}) if template in catalogue.NAMES else _schema(FileOptions, {})


def _template() -> Json:
    """The schema of templates and problem files.

    An alternative may supply any part of the problem, so nothing is required, and it may remove an entry.
    """
    definitions: Json = {}
    own, drawn = (_schema(model, definitions)["properties"] for model in (TemplateEntry, DrawnEntry))
    kinds = {}
    for kind, model in (("structure", StructureEntry), ("formulas", ChainEntry)):
        problem = _schema(model, definitions)["properties"]
        for entry in problem.values():
            entry.pop("minProperties", None)
            if isinstance(entry.get("additionalProperties"), dict):
                entry["additionalProperties"] = {"anyOf": [entry["additionalProperties"], {"type": "null"}]}
        change = {"type": ["object", "null"], "properties": problem | drawn, "additionalProperties": False}
        groups = own["alternatives"] | {"additionalProperties": {"type": "object", "additionalProperties": change}}
        entries = problem | own | {"alternatives": groups, KEY: _schema(PinnedEntry, definitions)}
        kinds[kind] = {"properties": entries, "additionalProperties": False}
    for name in ("_MemberEntry", "_StepEntry"):
        del definitions[name]["required"]
    return {
        "title": "Klausurwerk template or problem file",
        "type": "object",
        "properties": {"kind": {"enum": list(METHODS)}},
        "allOf": [
            {
                "if": {"properties": {"kind": {"const": kind}}, "required": [] if kind == "structure" else ["kind"]},
                "then": schema,
            }
            for kind, schema in kinds.items()
        ],
        "definitions": definitions,
    }


def schema_text(kind: str) -> str:
    return json.dumps({"$schema": _DIALECT} | {"exam": _exam, "template": _template}[kind](), indent=1) + "\n"
