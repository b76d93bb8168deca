"""The scanned pages and their boxes, as they are stored."""

import json
import sqlite3
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from klausurwerk.desk.database import Database, now
from klausurwerk.drawing.scene import Rect
from klausurwerk.scanning.examining import Examined, PageKind, has_reader
from klausurwerk.scanning.frame import PageFrame

IsRight = Callable[[str, str, str], bool]  # whether, for a variant and a field, a text is right by the key


class StoredPage(NamedTuple):
    """`number` is its place in its `file`, whose digest is `source`."""

    id: int
    source: str
    number: int
    file: str
    kind: PageKind
    variant: str | None
    sheet_page: int | None
    had_reader: bool
    frame: PageFrame | None


class StoredBox(NamedTuple):
    page: int
    place: str  # JSON, since only the box in view needs it
    blank: bool
    reading: str | None
    accepted: bool

    @property
    def rect(self) -> Rect:
        return Rect(*json.loads(self.place))


def image_path(desk_folder: Path, source: str, number: int) -> Path:
    return desk_folder / "pages" / f"{source}-{number}.jpg"


def frame_from(numbers: list[float] | None) -> PageFrame | None:
    return PageFrame.of_numbers(numbers) if numbers else None


def _store_boxes(connection: sqlite3.Connection, page: int, examined: Examined, is_right: IsRight) -> None:
    variant = examined.variant or ""
    for id, box in examined.boxes.items():
        rect, right = json.dumps([round(edge, 2) for edge in box.rect]), is_right(variant, id, box.reading or "")
        row = (page, variant, examined.sheet_page, id, rect, box.blank, box.reading, box.agreed, right)
        connection.execute("INSERT OR REPLACE INTO boxes VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", row)


class PageStore:
    def __init__(self, database: Database, is_right: IsRight) -> None:
        self.database, self.is_right = database, is_right

    def add(self, source: str, number: int, file: str, examined: Examined) -> None:
        """Store a page. One that is there already keeps its id, and with that the decisions about it."""
        frame = json.dumps(examined.frame and examined.frame.as_numbers())
        row = (source, number, file, examined.kind, examined.variant, examined.sheet_page, has_reader(), frame, now())
        with self.database.writing() as connection:
            ((page,),) = connection.execute(
                """INSERT INTO pages VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (source, number) DO UPDATE
                SET kind = excluded.kind, variant = excluded.variant, sheet_page = excluded.sheet_page,
                    had_reader = excluded.had_reader, frame = excluded.frame RETURNING id""",
                row,
            )
            _store_boxes(connection, page, examined, self.is_right)
            _count_change(connection)

    def add_boxes(self, page: int, examined: Examined) -> None:
        """Store the boxes of a page that a person has placed."""
        with self.database.writing() as connection:
            _store_boxes(connection, page, examined, self.is_right)
            _count_change(connection)

    def judge_again(self, tolerances: str) -> None:
        """Hold the readings against the key once more, if the tolerances are not those of the last time."""
        if self.database.first_fact("tolerances", tolerances) == tolerances:
            return
        with self.database.writing() as connection:
            rows = connection.execute("SELECT rowid, variant, field, reading FROM boxes WHERE agreed").fetchall()
            verdicts = [(self.is_right(*box), row) for row, *box in rows]
            connection.executemany("UPDATE boxes SET is_right = ? WHERE rowid = ?", verdicts)
            connection.execute("UPDATE facts SET value = ? WHERE name = 'tolerances'", (tolerances,))
            _count_change(connection)

    def revision(self) -> str | None:
        """Changes whenever a page or a box does."""
        return self.database.fact("page changes")

    def pages(self) -> dict[int, StoredPage]:
        with self.database.reading() as connection:
            rows = connection.execute("SELECT * FROM pages ORDER BY id").fetchall()
        return {row[0]: StoredPage._make([*row[:-2], frame_from(json.loads(row[-2]))]) for row in rows}

    def boxes(self) -> Mapping[tuple[int, str, int], dict[str, StoredBox]]:
        """By the page's id, variant and sheet page, and then by field."""
        found: dict[tuple[int, str, int], dict[str, StoredBox]] = {}
        with self.database.reading() as connection:
            rows = connection.execute("SELECT * FROM boxes").fetchall()
        for page, variant, number, field, rect, blank, reading, agreed, right in rows:
            box = StoredBox(page, rect, bool(blank), reading, bool(agreed and right))
            found.setdefault((page, variant, number), {})[field] = box
        return found


def _count_change(connection: sqlite3.Connection) -> None:
    connection.execute(
        "INSERT INTO facts VALUES ('page changes', 1) ON CONFLICT (name) DO UPDATE SET value = value + 1"
    )
