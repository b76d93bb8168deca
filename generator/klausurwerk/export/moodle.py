"""Moodle XML: a category for each problem, and in it a cloze question for each variant."""

import gzip
import zlib
from base64 import b64encode
from collections.abc import Iterator
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import Any, Literal
from xml.etree.ElementTree import Element, SubElement, tostring

from pydantic import BaseModel, ValidationError

from klausurwerk.errors import InputError
from klausurwerk.export.gaps import gap, weight_factor
from klausurwerk.files.staging import written_whole
from klausurwerk.files.text import read_bytes
from klausurwerk.grading.key import Key, KeyField, KeyProblem, Variant, read_key
from klausurwerk.render.html import GAP
from klausurwerk.render.overviews import cropped
from klausurwerk.render.run_typst import typst_images
from klausurwerk.workers import run_all

_LONGEST_CATEGORY = 200  # characters of its name
_PPI = 200
_MAX_MEGABYTES = 50
_LARGE = 20 * 2**20
_LEFT_OUT = {"formula": "formulas, which a gap cannot check", "manual": "marked by a person"}


class _Page(BaseModel):
    html: str
    figures: dict[str, str]


class _WebProblem(BaseModel):
    name: str
    category: str
    question: _Page
    solution: _Page


class _WebFile(BaseModel):
    format: Literal[1]
    problems: list[_WebProblem | None]


def _stored(folder: Path, variant: str, index: int) -> _WebProblem | None:
    path = folder / "web" / f"{variant}.json.gz"
    try:
        with gzip.GzipFile(fileobj=BytesIO(read_bytes(path, _MAX_MEGABYTES))) as file:
            return _WebFile.model_validate_json(file.read(_MAX_MEGABYTES * 2**20)).problems[index]
    except (InputError, OSError, EOFError, zlib.error, ValidationError, IndexError) as error:
        raise InputError(
            "this file is missing or damaged; build the exam again into the same folder", str(path)
        ) from error


def _with_text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    SubElement(element, "text").text = text
    return element


def _plain(text: str) -> str:
    """The text on one line and without < and >, because Moodle drops from a name what looks like a tag."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).replace("<", "‹").replace(">", "›").split())


def _category(*names: str) -> bytes:
    question = Element("question", type="category")
    path = (_plain(name).replace("/", "//").strip("/ ")[:_LONGEST_CATEGORY].rstrip("/") or "Klausur" for name in names)
    _with_text(question, "category", "/".join(("$course$", "top", *path)))
    return tostring(question, "unicode").encode()


@dataclass(frozen=True)
class _Job:
    folder: Path
    variant: str
    index: int
    gaps: dict[str, str]
    heading: bytes


def _question(job: _Job) -> bytes:
    if (stored := _stored(job.folder, job.variant, job.index)) is None or not set(
        GAP.findall(stored.question.html)
    ) <= set(job.gaps):
        raise InputError(f"the stored problems of variant {job.variant} do not fit the key", str(job.folder / "web"))
    pictures = {
        f"pictures/{path.name}": path.read_bytes() for path in (job.folder / "sheets" / "pictures").glob("*.pdf")
    }
    question = Element("question", type="cloze")
    _with_text(question, "name", _plain(stored.name))
    for tag, page in (("questiontext", stored.question), ("generalfeedback", stored.solution)):
        element = _with_text(question, tag, GAP.sub(lambda match: job.gaps[match[1]], page.html), format="html")
        images = typst_images(cropped(page.figures.values()), job.variant, pictures, _PPI) if page.figures else []
        for name, image in zip(page.figures, images, strict=True):
            SubElement(element, "file", name=name, path="/", encoding="base64").text = b64encode(image).decode()
    SubElement(question, "penalty").text = "0"
    return job.heading + tostring(question, "unicode").encode() + b"\n"


def _asked(problem: KeyProblem) -> list[KeyField]:
    """The fields that get a gap: choices and numbers.

    A result that is zero gets none among formulas, because the lone gap would betray it.
    """
    return [
        field
        for piece in problem.pieces
        for field in piece.fields
        if field.kind == "choice"
        or (field.kind == "number" and (field.value or all(each.kind != "formula" for each in piece.fields)))
    ]


def _notes(key: Key, numbers: list[int], factor: int) -> Iterator[str]:
    for number, problem in enumerate(key.variants[0].problems, 1):
        for kind, reason in _LEFT_OUT.items():
            if fields := [field for field in problem.fields if field.kind == kind]:
                points = sum(field.points for field in fields)
                yield f"left out: {', '.join(field.id for field in fields)} ({points:g} points): {reason}"
        if number - 1 not in numbers:
            yield f"problem {number} is left out as a whole; with 'mode: numeric' it would have gaps"
    if factor > 1:
        yield f"weights must be whole, so they are {factor} times the points; set each question's mark in the quiz"


def export_moodle(folder: Path, out: Path, *, jobs: int = 1, progress: bool = False) -> dict[str, Any]:
    """Write the build in `folder` as Moodle XML.

    The variants of a group are one question. No student's name is exported.
    """
    key = read_key(folder)
    if out.suffix.lower() != ".xml" and out.resolve().is_relative_to(folder.resolve()) and out.exists():
        raise InputError("the export would replace this file of the build; choose a name that ends in .xml", str(out))
    variants = list({each.group or each.id: each for each in key.variants}.values())
    indices = [n for n in range(len(variants[0].problems)) if all(_asked(each.problems[n]) for each in variants)]
    if not indices:
        raise InputError("no problem asks for a number or a choice; build the exam with 'mode: numeric'", str(folder))
    factor = weight_factor(field.points for each in variants for n in indices for field in _asked(each.problems[n]))

    def job(index: int, variant: Variant) -> _Job:
        problem, first = variant.problems[index], variant is variants[0] and _stored(folder, variant.id, index)
        gaps = {
            each.id: gap(problem, each, key.grading, factor)
            for each in problem.fields
            if each.kind in ("number", "choice")
        }
        return _Job(folder, variant.id, index, gaps, _category(key.title, first.category) + b"\n" if first else b"")

    count, work = len(indices) * len(variants), (job(index, variant) for index in indices for variant in variants)
    with written_whole(out) as file:
        file.write(b'<?xml version="1.0" encoding="UTF-8"?>\n<quiz>\n')
        run_all(_question, work, count, jobs, file.write, progress="questions" if progress else "")
        file.write(b"</quiz>\n")
    warnings = list(_notes(key, indices, factor))
    if (size := out.stat().st_size) > _LARGE:
        warnings.append(f"the file has {size / 2**20:.0f} MB; if Moodle's upload limit is lower, build fewer variants")
    return {"out": str(out), "questions": count, "categories": len(indices), "warnings": warnings}
