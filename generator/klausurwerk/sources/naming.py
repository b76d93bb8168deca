"""From the name of a template in an exam file to the source of its problems."""

import re
from collections.abc import Iterator
from operator import methodcaller
from pathlib import Path
from typing import Any

from klausurwerk.errors import unknown
from klausurwerk.families import catalogue
from klausurwerk.files.yamlfile import Place, Schema, YamlFile, read_yaml
from klausurwerk.sources.builtin import BuiltIn
from klausurwerk.sources.source import Fixed, Source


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
    return _from_file(name, path, file.validate(FileOptions, *place, "options", data=options), numeric)


def _from_file(name: str, path: Path, own: FileOptions, numeric: bool) -> Source:
    # These load every method, which an exam of built-in templates need not wait for.
    from klausurwerk.problem_files.template_file import is_template
    from klausurwerk.sources.own_template import OwnTemplate
    from klausurwerk.sources.problem_file import FixedProblem

    source = read_yaml(path)
    work = methodcaller("problem", own.method, sketches=own.sketches, table=own.table)
    made = (
        OwnTemplate(name, source, numeric, work)
        if is_template(source)
        else Fixed(name, work(FixedProblem(source, symbolic=not numeric)), tuple(source.warnings))
    )
    made.texts = tuple(_texts(source.data))
    return made


def _texts(data: Any) -> Iterator[str]:
    for key, value in data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ():
        if key in ("title", "text", "solution") and isinstance(value, str):
            yield re.sub(r"\$[^$]*\$", "…", " ".join(value.split()))
        yield from _texts(value)
