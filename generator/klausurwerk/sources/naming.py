"""From the name of a template in an exam file to the source of its problems."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from klausurwerk.errors import InputError, unknown
from klausurwerk.families import catalogue
from klausurwerk.files.yamlfile import Place, Schema, YamlFile, parse_yaml, read_yaml
from klausurwerk.sources.builtin import BuiltIn
from klausurwerk.sources.source import Fixed, PinnedSource, Source


class FileOptions(Schema):
    method: str | None = None
    sketches: bool = False
    table: bool = False


def source_named(name: str, options: dict[str, Any], numeric: bool, file: YamlFile, place: Place) -> Source:
    """`place` is that of the entry in `file`, beside which a path starts."""
    if name in catalogue.NAMES:
        return BuiltIn(name, options, numeric, file, (*place, "options"))
    if not name.lower().endswith((".yaml", ".yml", ".json")):
        raise file.error(unknown("template", name, catalogue.NAMES), *place, "template")
    if (path := file.beside(name)) is None:
        beside = [each.name for each in sorted(file.path.parent.glob("*.y*ml")) if each != file.path]
        raise file.error(unknown("problem file", name, [*beside, *catalogue.NAMES]), *place, "template")
    return source_of_file(name, read_yaml(path), file.validate(FileOptions, *place, "options", data=options), numeric)


def source_on_command_line(name: str, options: str, *, numeric: bool) -> Source:
    """`options` is YAML."""
    file = parse_yaml(options, Path("--options"), may_be_empty=True)
    try:
        return source_named(name, file.data, numeric, file, ())
    except InputError as error:
        raise InputError(error.cause) if error.file == "--options" else error from None


def source_of_file(name: str, source: YamlFile, own: FileOptions, numeric: bool) -> Source:
    # These load every method, which an exam of built-in templates need not wait for.
    from klausurwerk.problem_files.template_file import is_template
    from klausurwerk.sources.own_template import OwnTemplate
    from klausurwerk.sources.problem_file import FixedProblem

    made: Source
    if is_template(source):
        made = OwnTemplate(name, source, numeric, own.model_dump())
    elif (fixed := FixedProblem(source, symbolic=not numeric)).pin and not own.method:
        made = PinnedSource(name, fixed.problem(sketches=own.sketches, table=own.table), fixed.pin, source.warnings)
    else:
        made = Fixed(name, fixed.problem(own.method, sketches=own.sketches, table=own.table), tuple(source.warnings))
    made.texts = tuple(_texts(source.data))
    return made


def _texts(data: Any) -> Iterator[str]:
    for key, value in data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ():
        if key in ("title", "text", "solution") and isinstance(value, str):
            yield re.sub(r"\$[^$]*\$", "…", " ".join(value.split()))
        yield from _texts(value)
