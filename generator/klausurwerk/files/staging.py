"""Writes a set of files into a folder all at once, or not at all."""

import os
import re
import shutil
import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from filelock import FileLock, Timeout

from klausurwerk.errors import InputError, KlausurwerkError

_WORK = ".klausurwerk"


def is_reserved(stem: str) -> bool:
    """Whether Windows takes a file of that name for a device, whatever its ending."""
    return re.fullmatch(r"CON|PRN|AUX|NUL|(?:COM|LPT)\d", stem, re.IGNORECASE) is not None


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Put off Ctrl-C and a plain kill until the block is over."""
    caught: list[int] = []
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    handlers = {number: signal.signal(number, lambda number, _: caught.append(number)) for number in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if caught:
            signal.raise_signal(caught[0])


class Stage:
    """Fill `new`, then `publish`. Between the two, the old entries wait in `old`, from where they can come back."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.new, self.old = folder / _WORK / "new", folder / _WORK / "old"
        self._placing = folder / _WORK / "placing"

    def _put_away(self, name: str) -> None:
        try:
            (self.folder / name).rename(self.old / name)
        except PermissionError as error:
            advice = "if a program has it or a file in it open, close it and run this again"
            raise KlausurwerkError(f"cannot replace {self.folder / name}, so nothing was changed; {advice}") from error

    def publish(self, retire: Sequence[str] = (), keep_old_in: Path | None = None) -> None:
        """Replace the folder's entries by the new ones, and take away those in `retire` too."""
        names = sorted(entry.name for entry in self.new.iterdir())
        with _uninterrupted():
            self.old.mkdir()
            for name in dict.fromkeys([*names, *retire]):
                if os.path.lexists(self.folder / name):
                    self._put_away(name)
            self._placing.write_text("\n".join(names), "utf-8")
            for name in names:
                (self.new / name).rename(self.folder / name)
            self.old.rename(keep_old_in or self.new / "old")  # this one step makes it final
            self._placing.unlink()

    def recover(self) -> None:
        """Undo a `publish` that did not finish, and clear up."""
        if self.old.exists():
            for name in self._placing.read_text("utf-8").splitlines() if self._placing.exists() else ():
                if not (self.new / name).exists():
                    (self.folder / name).rename(self.new / name)
            self._placing.unlink(missing_ok=True)
            for entry in self.old.iterdir():
                entry.rename(self.folder / entry.name)
        shutil.rmtree(self.folder / _WORK, ignore_errors=True)


@contextmanager
def staged(folder: Path) -> Iterator[Stage]:
    created = not folder.exists()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError) as error:
        raise InputError("this is a file, so it cannot be the output folder", str(folder)) from error
    stage, lock = Stage(folder), FileLock(folder / f"{_WORK}.lock", blocking=False)
    try:
        lock.acquire()
    except Timeout as error:
        raise KlausurwerkError(f"another run is writing to {folder}; wait for it to finish") from error
    try:
        stage.recover()
        stage.new.mkdir(parents=True)
        yield stage
    finally:
        with _uninterrupted():
            stage.recover()
            with suppress(OSError):
                os.unlink(lock.lock_file)
            lock.release()
            if created and not any(folder.iterdir()):
                folder.rmdir()


@contextmanager
def written_whole(path: Path) -> Iterator[BinaryIO]:
    """Open a file for writing, so that it appears under its name only when it is complete."""
    if path.is_dir():
        raise InputError("this is a folder, so it cannot be the output file", str(path))
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with partial.open("wb") as file:
            yield file
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_whole(path: Path, content: bytes) -> None:
    with written_whole(path) as file:
        file.write(content)
