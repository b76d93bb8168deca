"""The figures of many variants, small and side by side."""

from collections.abc import Sequence
from pathlib import Path

from klausurwerk.document.tree import Block, Picture, pictures_of, scenes_of
from klausurwerk.drawing.scene import Scene
from klausurwerk.files.staging import write_whole
from klausurwerk.render.overviews import contact_sheet
from klausurwerk.render.run_typst import run_typst
from klausurwerk.stress.trial import Trial


def write_contact_sheet(title: str, trials: Sequence[Trial], path: Path) -> list[str]:
    """Returns warnings."""

    def drawn(blocks: Sequence[Block]) -> list[Scene | Picture]:
        return [*scenes_of(blocks), *(block for block in blocks if isinstance(block, Picture))]

    cells = [(f"seed {trial.seed}: {trial.layout}", drawn(trial.figures)) for trial in trials if trial.figures]
    if not cells:
        return [f"there is no figure to show, so {path} is not written"]
    files = pictures_of(block for trial in trials for block in trial.figures)
    write_whole(path, run_typst(contact_sheet(title, cells), path.name, files))
    return []
