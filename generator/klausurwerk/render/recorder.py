"""Finds what a run of pdflatex has read beyond its own folder and the TeX installation.

TeX's setting `openin_any` should prevent that, but not every TeX honours it. With -recorder, TeX lists each file.
"""

import os
import subprocess
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from klausurwerk.errors import EngineError

_KPSEWHICH_SECONDS = 30


@lru_cache(maxsize=1024)
def _kpsewhich(*arguments: str) -> str:
    with suppress(OSError, subprocess.TimeoutExpired):
        command = ["kpsewhich", *arguments]
        answer = subprocess.run(command, capture_output=True, timeout=_KPSEWHICH_SECONDS, stdin=subprocess.DEVNULL)
        return os.fsdecode(answer.stdout).strip()
    return ""


def _is_installed(path: Path) -> bool:
    """Whether the file lies in one of TeX's trees, or is what TeX finds under its bare name."""
    trees = [Path(tree) for tree in _kpsewhich("-expand-path=$TEXMF").split(os.pathsep) if os.path.isabs(tree)]
    if ".." not in path.parts and any(map(path.is_relative_to, trees)):
        return True
    found = _kpsewhich("-engine=pdftex", "-all", "--", path.name).splitlines()
    return any(os.path.isabs(each) and Path(each).resolve() == path.resolve() for each in found)


def refuse_foreign_files(folder: Path, job: str) -> None:
    """Raises `EngineError` unless the list that the `job` left in the `folder` is whole and names no foreign file."""
    record = folder / f"{job}.fls"
    lines = os.fsdecode(record.read_bytes()).splitlines() if record.is_file() else []
    entries = [line.partition(" ") for line in lines]
    is_whole = bool(lines) and lines[0].startswith("PWD ") and not any("\0" in line for line in lines)
    if not is_whole or any(name.lower().endswith(".fls") for _, _, name in entries):
        raise EngineError("pdflatex left no whole list of the files that it read")
    for name in dict.fromkeys(name for kind, _, name in entries if kind == "INPUT"):
        path = folder / name
        if not path.resolve().is_relative_to(folder.resolve()) and not _is_installed(path):
            raise EngineError(f"pdflatex reads {name}, but a layout may read only the files of the TeX installation")
