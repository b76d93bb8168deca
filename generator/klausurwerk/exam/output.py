"""What a build may replace in its folder. Nothing that a person has printed, edited or filled in is deleted."""

import json
from itertools import count
from pathlib import Path
from typing import Any

from klausurwerk.errors import InputError
from klausurwerk.files.staging import Stage
from klausurwerk.grading.overrides import OVERRIDES

_PAGES = ("sheets", "solutions")
_TABLES = ("answers.csv", "answers.xlsx")
_OF_THE_KEY = (*OVERRIDES, "results", "sample-answers.csv")


class Earlier:
    """The build that is in a folder already, if any."""

    def __init__(self, folder: Path, force: bool) -> None:
        self.folder, self.force = folder, force
        self.present = [name for name in ("key.json", *_PAGES, *_TABLES) if (folder / name).exists()]
        try:
            self.key = json.loads((folder / "key.json").read_bytes())
            self._variants = list(self.key["variants"])
        except (OSError, ValueError, KeyError, TypeError):
            self.key, self._variants = None, []
            if self.present and not force:
                raise InputError(
                    f"holds {', '.join(self.present)}, but no readable key; choose another --out, or use --force",
                    str(folder),
                ) from None

    def _refuse(self) -> None:
        if self.key is not None and not self.force:
            cause = "holds a different key, and that exam may be printed already; choose another --out, or use --force"
            raise InputError(cause, str(self.folder))

    def expect(self, index: int, variant: dict[str, Any]) -> None:
        """Stop early, rather than after all variants, if the key is going to differ."""
        if self._variants[index : index + 1] != [variant]:
            self._refuse()

    def _reproduced(self, stage: Stage) -> bool:
        """Whether the new build has each of the old pages again. A PDF counts as made from its .tex."""
        for file in (file for name in _PAGES for file in (self.folder / name).rglob("*") if file.is_file()):
            twin = stage.new / file.relative_to(self.folder)
            if not twin.exists() or (file.suffix != ".pdf" and twin.read_bytes() != file.read_bytes()):
                return False
        return True

    def replace(self, stage: Stage, key: dict[str, Any]) -> list[str]:
        """Publish the new build, and say where anything of the old one was kept."""
        same = self.key == key
        if not same:
            self._refuse()
        for name in (name for name in _TABLES if same and name in self.present):
            (stage.new / name).unlink()  # the old one may be filled in
        if not self.present or (same and self._reproduced(stage)):
            stage.publish()
            return []
        attic = next(path for number in count(1) if not (path := self.folder / f"replaced-{number}").exists())
        stage.publish(() if same else _OF_THE_KEY, keep_old_in=attic)
        return [f"the earlier {'pages differ from the new ones and are' if same else 'build is'} kept in {attic}"]
