"""The desk's SQLite file, desk/desk.sqlite in the exam's folder."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path

from klausurwerk.errors import InputError, KlausurwerkError

DESK = "desk"
FORMAT = 1
_PATIENCE = 30  # seconds to wait for another writer
_TABLES = (
    "facts (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    # A page as its codes place it. `source` is the digest of its file, and `number` its place in that.
    """pages (id INTEGER PRIMARY KEY, source TEXT NOT NULL, number INTEGER NOT NULL, file TEXT NOT NULL,
        kind TEXT NOT NULL, variant TEXT, sheet_page INTEGER, had_reader INTEGER NOT NULL, frame TEXT,
        scanned TEXT NOT NULL, UNIQUE (source, number))""",
    # What a page's boxes hold if it is that page of that variant
    """boxes (page INTEGER NOT NULL REFERENCES pages, variant TEXT NOT NULL, sheet_page INTEGER NOT NULL,
        field TEXT NOT NULL, rect TEXT NOT NULL, blank INTEGER NOT NULL, reading TEXT, agreed INTEGER NOT NULL,
        is_right INTEGER NOT NULL, PRIMARY KEY (page, variant, field))""",
    """actions (id INTEGER PRIMARY KEY, marker TEXT NOT NULL, time TEXT NOT NULL, place TEXT NOT NULL,
        undone_by TEXT, undone_time TEXT)""",
    """decisions (id INTEGER PRIMARY KEY, action INTEGER NOT NULL REFERENCES actions, topic TEXT NOT NULL,
        script TEXT NOT NULL, name TEXT NOT NULL, value TEXT NOT NULL, replaces INTEGER, stands INTEGER NOT NULL)""",
)
_INDEXES = (
    "UNIQUE INDEX standing ON decisions (topic, name, script) WHERE stands",
    "INDEX standing_by_script ON decisions (script) WHERE stands",
    "INDEX by_action ON decisions (action)",
)


def database_in(folder: Path) -> Path:
    return folder / DESK / "desk.sqlite"


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


class Database:
    """Each use has a connection of its own, so that any thread and several processes can work at once."""

    def __init__(self, folder: Path) -> None:
        self.path = database_in(folder)
        self.path.parent.mkdir(exist_ok=True)
        with self.reading() as connection:
            found = connection.execute("PRAGMA user_version").fetchone()[0]
        if found > FORMAT:
            raise InputError(f"this desk has format {found}, which needs a newer Klausurwerk", str(self.path))
        if not found:
            with self.writing() as connection:
                for table in _TABLES:
                    connection.execute(f"CREATE TABLE IF NOT EXISTS {table}")
                for index in _INDEXES:
                    connection.execute(f"CREATE {index.replace('INDEX', 'INDEX IF NOT EXISTS')}")
                connection.execute(f"PRAGMA user_version = {FORMAT}")

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        try:
            with closing(sqlite3.connect(self.path, _PATIENCE, isolation_level=None)) as connection:
                yield connection
        except sqlite3.OperationalError as error:
            raise KlausurwerkError(f"{self.path} cannot be used: {error}") from error
        except sqlite3.DatabaseError as error:
            raise InputError(f"the desk's database is damaged: {error}; restore a copy", str(self.path)) from error

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """All that the block writes is on the disk when it ends, or else none of it."""
        with self.reading() as connection:
            connection.execute("BEGIN IMMEDIATE")
            yield connection
            connection.execute("COMMIT")

    def fact(self, name: str) -> str | None:
        with self.reading() as connection:
            row = connection.execute("SELECT value FROM facts WHERE name = ?", (name,)).fetchone()
        return str(row[0]) if row else None

    def first_fact(self, name: str, value: str) -> str:
        """The fact as it was first noted, which may be now."""
        if (earlier := self.fact(name)) is not None:
            return earlier
        with self.writing() as connection:
            connection.execute("INSERT OR IGNORE INTO facts VALUES (?, ?)", (name, value))
        return self.first_fact(name, value)
