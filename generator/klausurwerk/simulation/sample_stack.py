"""The demo's stack of scans: the sample answers, written on the sheets and fed to the simulated copier."""

from pathlib import Path

import numpy as np
from PIL import Image

from klausurwerk.grading.key import read_key
from klausurwerk.grading.scripts import read_scripts
from klausurwerk.paper.sheet_map import read_maps
from klausurwerk.simulation.copier import Spoiling, copied, write_pdf
from klausurwerk.simulation.filling import PER_MM, filled_pages

_DPI = 150
_TORN_PAGE = 2  # in the stack; it loses all its codes, so that there is a page to assign by hand


def write_sample_stack(folder: Path, answers: Path, path: Path) -> None:
    key, maps, rng = read_key(folder), read_maps(folder), np.random.default_rng(0)
    scans: list[tuple[Image.Image, int]] = []
    for script in read_scripts(answers, key)[0]:
        variant = script.variant
        units = {field.id: field.unit for field in variant.fields}
        texts = {id: cell.text.removesuffix(units[id]).strip() for id, cell in script.cells.items() if cell.text != "-"}
        for page in filled_pages(folder, variant.id, maps[variant.id], texts, rng):
            how = Spoiling(_DPI, upside_down=rng.random() < 0.2, skew=rng.uniform(-1, 1), scale=0.97, paper=245)
            how = how._replace(lost_corners=(1, 2, 3)) if len(scans) + 1 == _TORN_PAGE else how
            scans.append((copied(page, PER_MM, how, rng), _DPI))
    write_pdf(scans, path)
