"""The folder in which an engine works."""

import atexit
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from klausurwerk.files.staging import write_whole

_PREFIX = "klausurwerk-"


@contextmanager
def folder_with(files: Mapping[str, bytes], *shared: Path) -> Iterator[Path]:
    """An engine works in a folder that holds nothing else, and may not read beyond it."""
    with tempfile.TemporaryDirectory(prefix=_PREFIX) as temporary:
        write_files(files, Path(temporary))
        for path in shared:
            try:
                os.link(path, Path(temporary, path.name))
            except OSError:  # not every file system has hard links
                shutil.copy(path, temporary)
        yield Path(temporary)


def shared_file(name: str, content: bytes) -> Path:
    """A large file that many folders need, written once. It lasts as long as this process."""
    folder = Path(tempfile.mkdtemp(prefix=_PREFIX))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    write_whole(folder / name, content)
    return folder / name


def write_files(files: Mapping[str, bytes], folder: Path) -> None:
    """A picture is named by its content, so one that is there already is the same."""
    for name, content in files.items():
        if not (folder / name).exists():
            write_whole(folder / name, content)
