"""For the day of the exam: the print file, the sign-in list and the marking key."""

import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from klausurwerk.document.tree import Document
from klausurwerk.document.wording import Wording
from klausurwerk.files.roster import Student
from klausurwerk.files.spreadsheet import Sheet, workbook
from klausurwerk.paper.cover import Cover
from klausurwerk.paper.marking_key import Entry, write_marking_key
from klausurwerk.render.joining import join_pdfs
from klausurwerk.render.overviews import ruled_list
from klausurwerk.render.run_typst import run_typst

PRINT_FILE_BYTES = 150 * 2**20  # a PDF is put together in memory
_WIDTHS = (12, 54, 27, 23, 44)  # mm, of the columns of the sign-in list
_say = Wording("templates/pages/exam.j2")


class Copy(NamedTuple):
    """One sheet."""

    variant: str
    student: Student | None
    group: str
    results: tuple[Entry, ...]

    @property
    def caption(self) -> str:
        return f"{self.variant} ({self.group})" if self.group else self.variant


def _alphabetical(copies: Iterable[Copy]) -> list[Copy]:
    """The sheets sorted by name, with Ä as A. Unnamed ones come last, in the order that they have."""

    def letters(copy: Copy) -> tuple[bool, str]:
        name = unicodedata.normalize("NFKD", copy.student.name if copy.student else "").casefold()
        return copy.student is None, "".join(each for each in name if not unicodedata.combining(each))

    return sorted(copies, key=letters)


def _frame(cover: Cover, block: str) -> Document:
    head = _say.plain(block, title=cover.title)
    return Document(head, (head, ""), cover.date, ())


def _print_files(copies: Sequence[Copy], folder: Path) -> None:
    sheets = [folder / "sheets" / f"{copy.variant}.pdf" for copy in copies]
    count = max(1, PRINT_FILE_BYTES // max(path.stat().st_size for path in sheets))
    for number, start in enumerate(range(0, len(sheets), count), 1):
        name = f"all-sheets-{number}.pdf" if len(sheets) > count else "all-sheets.pdf"
        join_pdfs(map(Path.read_bytes, sheets[start : start + count]), folder / "print" / name, duplex=True)


def _sign_in(cover: Cover, copies: Sequence[Copy], stem: Path, pdf: bool) -> None:
    head = [
        each.strip() for each in (_say.plain("sign_in_columns") + "|" * (len(_WIDTHS) - 1)).split("|")[: len(_WIDTHS)]
    ]
    rows = [
        (str(number), *reversed(copy.student or ("", "")), copy.caption, "") for number, copy in enumerate(copies, 1)
    ]
    stem.with_suffix(".xlsx").write_bytes(workbook({"Anwesenheit": Sheet([head, *rows])}))
    if pdf:
        stem.with_suffix(".pdf").write_bytes(
            run_typst(ruled_list(_frame(cover, "sign_in_head"), _WIDTHS, head, rows), stem.name)
        )


def write_lists(cover: Cover, copies: Sequence[Copy], folder: Path, *, pdf: bool) -> None:
    """Write the folders print and marking. The print file is in the order of the sign-in list."""
    copies = _alphabetical(copies)
    for name in ("print", "marking"):
        (folder / name).mkdir()
    if pdf:
        _print_files(copies, folder)
    if not cover.exercise:
        _sign_in(cover, copies, folder / "print" / "sign-in", pdf)
    results = {
        _say.plain("marking_group", group=each.group) if each.group else each.variant: each.results for each in copies
    }
    write_marking_key(_frame(cover, "marking_head"), results, folder / "marking" / "marking-key", pdf=pdf)
