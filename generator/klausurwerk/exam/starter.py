"""A folder to start from: an exam file, templates of one's own, and the schemas for an editor."""

import secrets
from pathlib import Path

from klausurwerk.errors import InputError
from klausurwerk.exam.schemas import schema_text
from klausurwerk.files.staging import staged
from klausurwerk.resources import DATA

_SEED = b"seed: 1 "


def secret_seed() -> int:
    """Anyone who knows an exam's seed can build its solutions."""
    return 10**8 + secrets.randbelow(9 * 10**8)


def write_starter(folder: Path) -> list[str]:
    """Write the files to start an exam from. No file is replaced."""
    files = {path.name: path.read_bytes() for path in sorted((DATA / "examples" / "own").glob("*.*"))}
    files["exam.yaml"] = files["exam.yaml"].replace(_SEED, b"seed: %d " % secret_seed())
    files |= {f"{kind}.schema.json": schema_text(kind).encode() for kind in ("exam", "template")}
    with staged(folder) as stage:
        if taken := [name for name in files if (folder / name).exists()]:
            raise InputError(f"holds {', '.join(taken)} already; choose another folder", str(folder))
        for name, content in files.items():
            (stage.new / name).write_bytes(content)
        stage.publish()
    return list(files)
