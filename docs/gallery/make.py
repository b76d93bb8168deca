"""Draws the pictures of the gallery: one sheet of each template, with its default options."""

from pathlib import Path

import typst

from klausurwerk.families import catalogue
from klausurwerk.families.dice import Dice
from klausurwerk.paper import pages
from klausurwerk.paper.cover import Cover
from klausurwerk.paper.scoring import scored
from klausurwerk.render.typst import to_typst
from klausurwerk.stress.trial import Subject, source_of

_CROPPED = (
    "#set page(height: auto, width: 178mm, margin: (left: 4mm, rest: 4mm, right: 14mm), header: [], footer: [])\n"
)


def picture(name: str) -> bytes:
    problem = source_of(Subject(name, "", numeric=True, run=0)).fit(Dice("gallery", name)).work()
    source = to_typst(pages.sheet(Cover(name), [scored(problem, 1)]))
    source = source.replace("\n#aufgabe(", f"\n{_CROPPED}#aufgabe(", 1)
    images = typst.compile(source.encode(), format="png", ppi=96, ignore_system_fonts=True)
    return images if isinstance(images, bytes) else images[0]


if __name__ == "__main__":
    for each in catalogue.NAMES:
        Path(__file__).with_name(f"{each}.png").write_bytes(picture(each))
