"""The folder of the exam that is being composed. Nothing is written outside it, or over another program's change."""

import threading
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import NamedTuple

from klausurwerk.errors import InputError, KlausurwerkError
from klausurwerk.exam.starter import secret_seed
from klausurwerk.files.staging import write_whole
from klausurwerk.files.text import decode, read_bytes
from klausurwerk.files.yamlfile import MAX_MEGABYTES, read_yaml

ENDINGS = (".yaml", ".yml", ".json")
_NEW_EXAM = """format: 2
title: Klausur
seed: {seed}  # keep it secret: it determines every variant
problems: []
"""
_OUT = "out"
_MOST_FILES = 300


class ChangedElsewhereError(KlausurwerkError):
    """A file is no longer as the page showed it."""


class StoredText(NamedTuple):
    """`version` tells this content from any other. It is empty for a file that does not exist."""

    text: str
    version: str
    line_end: str = "\n"


def _is_exam(path: Path) -> bool:
    try:
        return "problems" in read_yaml(path).data
    except InputError:
        return False


def _exam_in(folder: Path) -> Path:
    if (usual := folder / "exam.yaml").exists():
        return usual
    found = [path for path in sorted(folder.iterdir()) if path.suffix.lower() in ENDINGS and _is_exam(path)]
    if len(found) > 1:
        raise InputError(f"holds several exam files; name one of {', '.join(path.name for path in found)}", str(folder))
    return found[0] if found else usual


class ExamFolder:
    """`path` is an exam file or its folder. A new exam gets its file with the first change."""

    def __init__(self, path: Path) -> None:
        if not path.exists():
            raise InputError("there is no such file or folder; make an empty folder to start an exam in", str(path))
        if path.is_file() and path.suffix.lower() not in ENDINGS:
            raise InputError("this is no exam file; give a YAML or JSON file, or a folder", str(path))
        self.exam = (_exam_in(path) if path.is_dir() else path).resolve()
        self.root, self._turn = self.exam.parent, threading.Lock()
        self._new_exam = _NEW_EXAM.format(seed=secret_seed())

    def inside(self, name: str) -> Path:
        """The file of that name. Neither the name nor a link may lead out of the folder."""
        path = (self.root / name.replace("\0", "")).resolve()
        if not path.is_relative_to(self.root) or path == self.root:
            raise InputError(f"{name[:100]} lies outside the exam's folder")
        return path

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    @property
    def built(self) -> Path:
        """Where `build` writes if it is run in the folder."""
        return self.inside(f"{_OUT}/{self.exam.stem}")

    @property
    def rosters(self) -> Path:
        return self.inside(f"{_OUT}/{self.exam.stem}-roster")

    def own_files(self) -> list[str]:
        """The problem files and templates in the folder and its direct subfolders."""
        paths = (path for pattern in ("*", "*/*") for path in sorted(self.root.glob(pattern)))
        names = (self.name_of(path) for path in paths if self.may_edit(path) and path != self.exam)
        return [name for name, _ in zip(names, range(_MOST_FILES), strict=False) if not _is_exam(self.root / name)]

    def may_edit(self, path: Path) -> bool:
        parts = path.relative_to(self.root).parts
        is_built = parts[0] == _OUT or any((self.root / each / "key.json").exists() for each in parts[:-1][:1])
        is_own = path.suffix.lower() in ENDINGS and not path.name.endswith(".schema.json")
        is_hidden = any(part.startswith(".") for part in parts)
        return is_own and not is_built and not is_hidden and path.is_file() and path.resolve().is_relative_to(self.root)

    def free_name(self, stem: str) -> str:
        return next(name for number in count(1) if not (self.root / (name := f"{stem}-{number}.yaml")).exists())

    def read(self, path: Path) -> StoredText:
        if not path.exists():
            return StoredText(self._new_exam if path == self.exam else "", "")
        data = read_bytes(path, MAX_MEGABYTES)
        return StoredText(decode(data, str(path))[0], sha256(data).hexdigest(), "\r\n" if b"\r" in data else "\n")

    def write(self, path: Path, text: str, version: str) -> None:
        """Replaces the file if it still has that version."""
        with self._turn:
            if (found := self.read(path)).version != version:
                raise ChangedElsewhereError(f"{self.name_of(path)} has been changed elsewhere")
            mode = path.stat().st_mode if version else None
            write_whole(path, text.replace("\n", found.line_end).encode())
            if mode is not None:  # the seed may be hidden from other users
                path.chmod(mode)
