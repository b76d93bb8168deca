"""The folder in which an engine works."""

import atexit
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from filelock import FileLock

from klausurwerk.files.staging import write_whole
from klausurwerk.render import janitor

_PREFIX = "klausurwerk-"
_LOCKED = "locked"  # made once the lock beside it is held


def _clear_up() -> None:
    """Remove the folders of processes that were killed together with their janitors."""
    for mark in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*/{_LOCKED}"):
        with suppress(OSError):  # a lock that is held, too
            FileLock(mark.with_name("lock"), blocking=False).acquire().lock.release()
            shutil.rmtree(mark.parent, ignore_errors=True)


@cache
def _own_folder() -> Path:
    """Holds all scratch files of this process, and goes when the process ends or is killed."""
    _clear_up()
    folder = Path(tempfile.mkdtemp(prefix=_PREFIX))
    lock, nowhere = FileLock(folder / "lock", thread_local=False), subprocess.DEVNULL
    lock.acquire()
    (folder / _LOCKED).touch()
    command = [sys.executable, "-I", "-S", janitor.__file__, str(folder)]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=nowhere, stderr=nowhere, start_new_session=True)
    atexit.register(process.communicate)
    atexit.register(lock.release)
    return folder


def _new_folder() -> Path:
    _own_folder().mkdir(mode=0o700, exist_ok=True)  # the system may have cleared it during a long run
    return Path(tempfile.mkdtemp(dir=_own_folder()))


@contextmanager
def folder_with(files: Mapping[str, bytes], *shared: Path) -> Iterator[Path]:
    """A temporary folder with only these files. An engine works in it, and may not read beyond it."""
    folder = _new_folder()
    try:
        write_files(files, folder)
        for path in shared:
            try:
                os.link(path, folder / path.name)
            except OSError:  # not every file system has hard links
                shutil.copy(path, folder)
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def shared_file(name: str, content: bytes) -> Path:
    """A large file that many folders need, written once. It lasts as long as this process."""
    write_whole(path := _new_folder() / name, content)
    return path


def write_files(files: Mapping[str, bytes], folder: Path) -> None:
    """Writes the files that are missing. A picture is named by its content, so one that is there is the same."""
    for name, content in files.items():
        if not (folder / name).exists():
            write_whole(folder / name, content)
