"""The folder in which an engine works."""

import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from klausurwerk.files.staging import write_whole


@contextmanager
def folder_with(files: Mapping[str, bytes]) -> Iterator[Path]:
    """An engine works in a folder that holds nothing else, and may not read beyond it."""
    with tempfile.TemporaryDirectory(prefix="klausurwerk-") as temporary:
        write_files(files, Path(temporary))
        yield Path(temporary)


def write_files(files: Mapping[str, bytes], folder: Path) -> None:
    """A picture is named by its content, so one that is there already is the same."""
    for name, content in files.items():
        if not (folder / name).exists():
            write_whole(folder / name, content)
