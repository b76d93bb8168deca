"""A simulated stack of scans, with the truth about each page and box."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from handwriting import SOURCES, Rng, Writers, both, struck_out
from PIL import Image

from klausurwerk.drawing.scene import Rect
from klausurwerk.paper.sheet_map import read_maps
from klausurwerk.simulation.copier import Spoiling, copied, write_pdf
from klausurwerk.simulation.filling import PER_MM, empty_pages, put

# The share of each kind of box. Far more are wrong than in an exam, because wrong ones are what must be counted.
KINDS = {"wrong": 0.67, "right": 0.17, "struck": 0.04, "double": 0.04, "blank": 0.06, "stray": 0.02}
_CLEARLY_WRONG = 0.015  # the tolerance is 1 %
_LOST, _TWICE, _BLANK_BACK, _TORN = 0.005, 0.005, 0.03, 0.1  # shares of the pages


def as_written(value: float) -> str:
    return np.format_float_positional(value, 4, fractional=False, trim="-").replace(".", ",")


def near_miss(value: float, rng: Rng) -> str:
    """A wrong answer that one misread stroke could turn into the right one, four times in five."""
    right = as_written(value)
    places = [index for index, character in enumerate(right) if character.isdigit()]
    while True:
        kind, at = rng.integers(5), int(rng.choice(places))
        text = [
            as_written(-value),
            as_written(value * 10.0 ** rng.choice([-2, -1, 1, 2])),
            right[:at] + str(rng.integers(10)) + right[at + 1 :],
            right[:at] + "6738963135"[int(right[at])] + right[at + 1 :],  # the digit that looks most alike
            as_written((value or 1) * rng.uniform(0.2, 3)),
        ][kind]
        if abs(float(text.replace(",", ".")) - value) > _CLEARLY_WRONG * abs(value):
            return text


def _writing(kind: str, value: float, writers: Writers, source: str, rng: Rng) -> Image.Image:
    if kind == "stray":  # as little as a student may write
        return writers.number(str(rng.choice(["1", "-", "0"])), source, rng)
    if kind == "double":
        numbers = [as_written(value), near_miss(value, rng)]
        first, second = (writers.number(numbers[each], source, rng, 4.3 * PER_MM) for each in rng.permutation(2))
        return both(first, second, rng)
    writing = writers.number(near_miss(value, rng) if kind == "wrong" else as_written(value), source, rng)
    return struck_out(writing, rng) if kind == "struck" else writing


def _put_into(page: Image.Image, box: Rect, writing: Image.Image, grey: int, rng: Rng) -> None:
    """Somewhere in the box. One in five or so touches or crosses a line."""
    writing.thumbnail((round((box.size.real - 2) * PER_MM), 11 * PER_MM), Image.Resampling.LANCZOS)
    size = complex(*writing.size) / PER_MM
    room = box.size - size
    top = np.clip(room.imag / 2 + rng.normal(0.3, 1.2), -0.7, room.imag + 1.2)
    put(page, writing, complex(box.left + rng.uniform(0.3, max(0.4, 0.6 * room.real)), box.top + top), grey)


def spoiling(rng: Rng) -> Spoiling:
    tones: Any = rng.choice(["grey", "dithered", "black and white"], p=[0.6, 0.25, 0.15])
    return Spoiling(
        dpi=int(rng.choice([150, 200, 300, 600], p=[0.33, 0.37, 0.27, 0.03])),
        upside_down=rng.random() < 0.3,
        skew=float(np.clip(rng.normal(0, 1.2), -3, 3)),
        scale=float(rng.choice([1.0, rng.uniform(0.9, 1), 0.9])),
        stretch=rng.uniform(0.995, 1.005),
        shift=complex(*rng.uniform(-2, 2, 2)),
        paper=int(rng.choice([255, int(rng.integers(215, 255))])),
        toner=int(rng.integers(0, 60)),
        noise=rng.uniform(0, 6),
        specks=int(rng.integers(40)),
        tones=tones,
        lost_corners=(int(rng.integers(4)),) if rng.random() < _TORN else (),
    )


def write_part(job: tuple[Path, Path, Path, list[dict[str, Any]], int]) -> None:
    """One PDF with the shuffled pages of some variants, and beside it a JSON file with the truth."""
    exam, data, path, variants, seed = job
    rng, writers, maps = np.random.default_rng(seed), Writers(data), read_maps(exam)
    slots = [(variant, number) for variant in variants for number in range(1, maps[variant["id"]].pages + 1)]
    truth: dict[str, list[Any]] = {"pages": [], "lost": [], "boxes": []}

    def filled(variant: dict[str, Any], number: int) -> Image.Image:
        values = {field["id"]: field["value"] for problem in variant["problems"] for field in problem["fields"]}
        page = next(empty_pages(exam, variant["id"], start=number))
        source, grey = str(rng.choice(SOURCES)), int(rng.choice([20, 50, 80, 130]))  # from black ink to pencil
        for id, box in maps[variant["id"]].boxes_on(number).items():
            kind = "blank" if values[id] is None else str(rng.choice(list(KINDS), p=list(KINDS.values())))
            if kind != "blank":
                _put_into(page, box, _writing(kind, values[id], writers, source, rng), grey, rng)
            truth["boxes"].append([variant["id"], id, kind, source])
        return page

    def scans() -> Iterator[tuple[Image.Image, int]]:
        for variant, number in (slots[index] for index in rng.permutation(len(slots))):
            if rng.random() < _LOST:
                truth["lost"].append([variant["id"], number])
                continue
            page = filled(variant, number)
            fed: list[tuple[Image.Image, list[Any] | None]] = [(page, [variant["id"], number])]
            fed *= 2 if rng.random() < _TWICE else 1
            fed += [(Image.new("L", page.size, 255), None)] if rng.random() < _BLANK_BACK else []
            for image, owner in fed:
                how = spoiling(rng)
                truth["pages"].append({"owner": owner, "how": repr(how)})
                yield copied(image, PER_MM, how, rng), how.dpi

    write_pdf(scans(), path)
    path.with_suffix(".json").write_text(json.dumps(truth), "utf-8")
