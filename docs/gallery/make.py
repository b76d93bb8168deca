"""Draws the pictures of the gallery: one sheet of each template, with its default options."""

from pathlib import Path

import typst

from klausurwerk.exam import pages
from klausurwerk.exam.scoring import scored
from klausurwerk.families import catalogue
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Stock
from klausurwerk.families.vetting import vetted
from klausurwerk.render.typst import to_typst

_CROPPED = (
    "#set page(height: auto, width: 178mm, margin: (left: 4mm, rest: 4mm, right: 14mm), header: [], footer: [])\n"
)


def picture(name: str) -> bytes:
    template = catalogue.template(name)
    family, stock = template.family.model_validate(template.with_defaults({})), Stock(template.ranges, numeric=True)
    drafts = (vetted(family, stock, draft) for draft in family.drafts(Dice("gallery", name), stock))
    source = to_typst(pages.sheet(pages.Cover(name), [scored(next(filter(None, drafts)).work(), 1)]))
    source = source.replace("\n#aufgabe(", f"\n{_CROPPED}#aufgabe(", 1)
    images = typst.compile(source.encode(), format="png", ppi=96, ignore_system_fonts=True)
    return images if isinstance(images, bytes) else images[0]


if __name__ == "__main__":
    for each in catalogue.NAMES:
        Path(__file__).with_name(f"{each}.png").write_bytes(picture(each))
