"""What several test modules share."""

import csv
import datetime
import json
import shutil
import subprocess
import sys
from functools import cache
from io import BytesIO
from itertools import islice
from pathlib import Path

import pypdf
import pytest
from odf import table, text
from odf.opendocument import OpenDocumentSpreadsheet

import klausurwerk
from klausurwerk.families.catalogue import template
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Stock
from klausurwerk.families.vetting import is_sound
from klausurwerk.render.run_latex import latex_lack
from klausurwerk.sources.problem_file import FixedProblem

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
EXAMPLES = sorted(path for path in (ROOT / "examples").glob("*.yaml") if "kind:" in path.read_text("utf-8"))
TEMPLATES = ["thermal-bar", "thin-walled-tube", "indeterminate-beam", "truss-virtual-forces"]
# Those whose drafts are vetted by their worked solutions
STRUCTURAL = [
    "deformation",
    "force-method",
    "braced-frame",
    "castigliano-beam",
    "castigliano-truss",
    "foeppl-beam",
    "beam-with-thermal-rod",
    "displacement-method",
    "mohr-analogy",
    "omega-deflection",
    "influence-line",
]
STRENGTH = ["euler-buckling", "shear-centre", "section-properties", "skew-bending", "bending-design", "max-deflection"]
COURSE = [
    "support-reactions",
    "section-forces",
    "truss-forces",
    "rods-and-rigid-beam",
    "stress-state",
    "section-stress",
    "thin-walled-torsion",
]

_LACK = latex_lack() or (None if shutil.which("pdftotext") else "pdftotext is not installed")
needs_latex = pytest.mark.skipif(_LACK is not None, reason=f"needs LaTeX and Poppler: {_LACK}")
ENGINES = ["typst", pytest.param("latex", marks=needs_latex)]

# Template, options, and how many problems of it the tests work in each mode
KINDS = {
    "bar": ("thermal-bar", {"sketches": True}, 14),
    "tube": ("thin-walled-tube", {"sketches": True}, 14),
    "tube-tresca": ("thin-walled-tube", {"hypothesis": "tresca"}, 3),
    "beam": ("indeterminate-beam", {"sketches": True}, 12),
    "beam-3": ("indeterminate-beam", {"fields": 3}, 6),
    "truss": ("truss-virtual-forces", {}, 6),
    "truss-1x": ("truss-virtual-forces", {"indeterminate": True}, 5),
} | {
    f"truss-{bars}{'-1x' * more}": ("truss-virtual-forces", {"bars": bars, "indeterminate": more}, 1)
    for bars in (5, 6, 8, 9, 10, 11)
    for more in (False, True)
}
KINDS |= {name: (name, {"sketches": True} if name != "castigliano-truss" else {}, 2) for name in STRUCTURAL}
KINDS |= {name: (name, {"sketches": True}, 3) for name in STRENGTH}
KINDS |= {name: (name, {"sketches": True}, 2) for name in COURSE}
KINDS |= {
    f"{name}-{'-'.join(map(str, options.values()))}": (name, options, 1)
    for name, options in (
        ("deformation", {"system": "frame", "kink": False, "imposed": False, "table": True}),
        ("force-method", {"system": "frame", "degree": 2, "feature": "temperature"}),
        ("force-method", {"system": "beam", "feature": "strut"}),
        ("force-method", {"system": "truss", "degree": 2}),
        ("braced-frame", {"bars": "1"}),
        ("castigliano-beam", {"indeterminate": False}),
        ("castigliano-truss", {"task": "designs"}),
        ("foeppl-beam", {"indeterminate": True}),
        ("displacement-method", {"unknowns": 1, "sway": False}),
        ("mohr-analogy", {"action": "axial"}),
        ("mohr-analogy", {"action": "torsion", "indeterminate": True, "sketches": True}),
        ("influence-line", {"degree": 2, "quantity": "M"}),
        ("influence-line", {"quantity": "N"}),
        ("euler-buckling", {"task": "cases", "sketches": True}),
        ("shear-centre", {"distance": "round", "positions": 6}),
        ("section-properties", {"pieces": 3}),
        ("bending-design", {"section": "stepped"}),
        ("bending-design", {"task": "stress", "section": "stepped"}),
        ("bending-design", {"task": "rectangle"}),
        ("max-deflection", {"task": "loads"}),
        ("max-deflection", {"task": "designs"}),
    )
}
MODES = ("numeric", "symbolic")


def family_of(name, options, mode):
    entry = template(name)
    return entry.family.model_validate(entry.with_defaults(options)), Stock(entry.ranges, mode == "numeric")


def drafts(name, options, mode, count, seed=0):
    family, stock = family_of(name, options, mode)
    return list(islice(family.drafts(Dice(seed, name, mode), stock), count))


@cache
def problems(kind, mode):
    if kind == "examples":
        plain = [DATA / "structures" / f"{name}.yaml" for name in ("simple-beam", "truss-two-pins")] * (
            mode == "numeric"
        )
        # Without its values, the ring has no proportions to be drawn in.
        paths = (path for path in (*EXAMPLES, *plain) if mode == "numeric" or path.stem != "eccentric-ring")
        return [FixedProblem(path, symbolic=mode == "symbolic").problem(sketches=True) for path in paths]
    name, options, count = KINDS[kind]
    family, stock = family_of(name, options, mode)
    worked = (draft.work() for draft in family.drafts(Dice(0, name, mode), stock))
    return list(islice((each for each in worked if name in TEMPLATES or is_sound(family, each)), count))


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(content if isinstance(content, str) else json.dumps(content), "utf-8")
    return path


def built(folder, problems, *, roster=None, engine="none", **entries):
    """Build an exam into `folder`/exam, and return its key."""
    listed = [{"template": each} if isinstance(each, str) else each for each in problems]
    exam = write(folder / "exam.yaml", {"title": "Testklausur", "problems": listed} | entries)
    klausurwerk.build(exam, out=folder / "exam", engine=engine, roster=roster)
    return json.loads((folder / "exam" / "key.json").read_text("utf-8"))


def fields_of(variant):
    return [field for problem in variant["problems"] for field in problem["fields"]]


def faultless(variant, digits=4):
    def typed(field):
        if field["kind"] == "manual":
            return str(field["points"])
        return field["exact"] if field["value"] is None else f"{field['value']:.{digits}g}".replace(".", ",")

    return {"variant": variant["id"]} | {field["id"]: typed(field) for field in fields_of(variant)}


def write_table(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)), delimiter=";")
        writer.writeheader()
        writer.writerows(rows)
    return path


def as_ods(path, grid):
    document, sheet = OpenDocumentSpreadsheet(), table.Table(name="Antworten")
    for values in grid:
        row = table.TableRow()
        for value in values:
            if isinstance(value, datetime.date):
                cell = table.TableCell(valuetype="date", datevalue=value.isoformat())
            elif isinstance(value, str) and value.startswith("="):
                cell, value = table.TableCell(valuetype="string", formula=f"of:{value}"), "#NAME?"
            else:
                cell = (
                    table.TableCell(valuetype="string")
                    if isinstance(value, str)
                    else table.TableCell(valuetype="float", value=value)
                )
            cell.addElement(text.P(text=value if isinstance(value, str) else "shown"))
            row.addElement(cell)
        row.addElement(table.TableCell(numbercolumnsrepeated=16000))
        sheet.addElement(row)
    sheet.addElement(table.TableRow(numberrowsrepeated=1000000))
    document.spreadsheet.addElement(sheet)
    document.save(str(path))
    return path


def graded(folder, rows, **options):
    return klausurwerk.grade(folder / "exam", write_table(folder / "table.csv", rows), **options)["students"]


def verdicts(student):
    return {id: field["verdict"] for id, field in student["fields"].items()}


def pdf_text(source):
    reader = pypdf.PdfReader(BytesIO(source) if isinstance(source, bytes) else source)
    return " ".join(" ".join(page.extract_text() for page in reader.pages).split())


def command(*arguments):
    return [sys.executable, "-m", "klausurwerk", *map(str, arguments)]


def run(*arguments, **options):
    return subprocess.run(command(*arguments), capture_output=True, encoding="utf-8", timeout=300, **options)


def snapshot(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
