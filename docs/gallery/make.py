"""Draws the pictures of the gallery, one sheet of each template with its default options, and that of the README."""

from io import BytesIO
from pathlib import Path

import typst
from PIL import Image

from klausurwerk.course import counting_reactions
from klausurwerk.document.tree import Document
from klausurwerk.families import catalogue
from klausurwerk.families.dice import Dice
from klausurwerk.paper import pages
from klausurwerk.paper.cover import Cover
from klausurwerk.paper.scoring import Task, scored
from klausurwerk.paper.workload import scheme_of
from klausurwerk.render.typst import to_typst
from klausurwerk.stress.trial import Subject, source_of

_CROPPED = (
    "#set page(height: auto, width: 178mm, margin: (left: 4mm, rest: 4mm, right: 14mm), header: [], footer: [])\n"
)
_HERE = Path(__file__).parent


def task_of(name: str) -> Task:
    """One draw, as an exam of format 2 has it."""
    source = source_of(Subject(name, "", numeric=True, run=0))
    problem = source.fit(Dice("gallery", name)).work()
    return scored(problem, 1, source.points, scheme=scheme_of(source.sample(), checkpoints=True))


def first_page(source: str, ppi: int) -> bytes:
    images = typst.compile(source.encode(), format="png", ppi=ppi, ignore_system_fonts=True)
    return images if isinstance(images, bytes) else images[0]


def cropped_sheet(name: str) -> bytes:
    source = to_typst(pages.sheet(Cover(name), [task_of(name)])).replace("#pagebreak(weak: true)", "")
    return first_page(source.replace("\n#aufgabe(", f"\n{_CROPPED}#aufgabe(", 1), ppi=96)


def side_by_side(*documents: Document) -> Image.Image:
    images = [Image.open(BytesIO(first_page(to_typst(each), ppi=110))).convert("L") for each in documents]
    joined = Image.new("L", (sum(each.width for each in images), images[0].height))
    for number, image in enumerate(images):
        joined.paste(image, (number * image.width, 0))
    return joined


if __name__ == "__main__":
    with counting_reactions(up=True):
        for each in catalogue.NAMES:
            (_HERE / f"{each}.png").write_bytes(cropped_sheet(each))
        cover, tasks = Cover("Technische Mechanik II"), [task_of("thin-walled-tube")]
        picture = side_by_side(pages.sheet(cover, tasks), pages.solution(cover, tasks))
        picture.save(_HERE.parent / "sheet-and-solution.png", optimize=True)
