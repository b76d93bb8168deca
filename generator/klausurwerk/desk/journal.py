"""Every decision of a person, with who made it and when. None is ever deleted: a later one or an undo sets it aside.

| topic   | script | name          | value                                                                  |
| ------- | ------ | ------------- | ---------------------------------------------------------------------- |
| answer  | yes    | a field       | {"text": "12,5"}, with a "kind" if it was a table's number or date     |
| mark    | yes    | a field       | as in the overrides: {"points": "2"}, {"criteria": {"1": null}}, ...   |
| doubt   | yes    | a problem     | true, once someone has looked at the working                           |
| person  | yes    |               | {"id": "0123456", "name": "..."}                                       |
| present | yes    |               | true or false                                                          |
| copy    | yes    |               | the variant of which the script is a further copy                      |
| page    |        | a page's id   | {"script", "sheet_page", "frame"}, {"script", "problem"} or "discarded" |
| rule    |        | see rules.py  |                                                                        |

A value of null says that there is none any more.
"""

import json
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from klausurwerk.desk.database import Database, now
from klausurwerk.errors import KlausurwerkError

Topic = Literal["answer", "mark", "doubt", "person", "present", "copy", "page", "rule"]


class Standing(NamedTuple):
    """The decision that counts now. Where there is none, its `id` is 0."""

    id: int = 0
    value: Any = None
    marker: str = ""
    time: str = ""


class Change(NamedTuple):
    """`seen` is the id of the decision that the marker had in view. With None, whatever stands is replaced."""

    topic: Topic
    script: str
    name: str
    value: Any
    seen: int | None = None


class MarkerAction(NamedTuple):
    """The decisions that one key or click made. `place` is the desk's page for them, and `first` the first of them."""

    id: int
    marker: str
    time: str
    place: str
    undone_by: str | None
    undone_time: str | None
    size: int
    first: Change


class ConflictError(KlausurwerkError):
    """Someone else has decided in the meantime."""

    def __init__(self, marker: str) -> None:
        super().__init__(f"{marker or 'someone'} has changed this in the meantime")
        self.marker = marker


class Journal:
    def __init__(self, database: Database) -> None:
        self.database = database

    def standing(
        self, topic: Topic, *, script: str | None = None, name: str | None = None
    ) -> dict[tuple[str, str], Standing]:
        """The decisions of a topic that count, by script and name."""
        wanted = {"topic": topic, "script": script, "name": name}
        given = {column: value for column, value in wanted.items() if value is not None}
        query = f"""SELECT script, name, decisions.id, value, marker, time FROM decisions
            {"INDEXED BY standing_by_script" if script else ""} JOIN actions ON actions.id = action
            WHERE stands AND {" AND ".join(f"{column} = :{column}" for column in given)}"""
        with self.database.reading() as connection:
            rows = connection.execute(query, given).fetchall()
        return {(own, named): Standing(id, json.loads(value), *rest) for own, named, id, value, *rest in rows}

    def one(self, topic: Topic, script: str = "", name: str = "") -> Standing:
        return self.standing(topic, script=script, name=name).get((script, name), Standing())

    def value_of(self, id: int) -> Any:
        """The value of a decision, whether it still counts or not."""
        with self.database.reading() as connection:
            row = connection.execute("SELECT value FROM decisions WHERE id = ?", (id,)).fetchone()
        return json.loads(row[0]) if row else None

    def values(self, topic: Topic, script: str | None = None) -> dict[str, dict[str, Any]]:
        """The values that count, by script and then by name."""
        found: dict[str, dict[str, Any]] = {}
        for (own, name), standing in self.standing(topic, script=script).items():
            if standing.value is not None:
                found.setdefault(own, {})[name] = standing.value
        return found

    def revision(self, topic: Topic) -> tuple[int, ...]:
        """Numbers that change whenever a decision of the topic does."""
        with self.database.reading() as connection:
            query = "SELECT count(*), total(id), total(id * id % 1000003) FROM decisions WHERE stands AND topic = ?"
            return tuple(connection.execute(query, (topic,)).fetchone())

    def decide(self, marker: str, place: str, changes: Iterable[Change]) -> None:
        """Store all the changes as one action, or raise `ConflictError` and store none."""
        with self.database.writing() as connection:
            action = None
            for topic, script, name, value, seen in changes:
                earlier, by = connection.execute(
                    """SELECT decisions.id, marker FROM decisions JOIN actions ON actions.id = action
                    WHERE stands AND topic = ? AND name = ? AND script = ?""",
                    (topic, name, script),
                ).fetchone() or (0, "")
                if seen not in (None, earlier):
                    raise ConflictError(by)
                if action is None:
                    insert = "INSERT INTO actions (marker, time, place) VALUES (?, ?, ?)"
                    action = connection.execute(insert, (marker, now(), place)).lastrowid
                connection.execute("UPDATE decisions SET stands = 0 WHERE id = ?", (earlier,))
                connection.execute(
                    "INSERT INTO decisions VALUES (NULL, ?, ?, ?, ?, ?, ?, 1)",
                    (action, topic, script, name, json.dumps(value), earlier or None),
                )

    def undo(self, action: int, marker: str) -> None:
        """Let the decisions count again that the action replaced. Raises `ConflictError` if a later one rests on it."""
        with self.database.writing() as connection:
            rows = connection.execute("SELECT stands, replaces FROM decisions WHERE action = ?", (action,)).fetchall()
            if not all(stands for stands, _ in rows):
                raise ConflictError("")
            connection.execute("UPDATE decisions SET stands = 0 WHERE action = ?", (action,))
            connection.executemany("UPDATE decisions SET stands = 1 WHERE id = ?", [row[1:] for row in rows])
            connection.execute(
                "UPDATE actions SET undone_by = ?, undone_time = ? WHERE id = ?", (marker, now(), action)
            )

    def actions(
        self, count: int, *, before: int | None = None, marker: str | None = None, undone: bool = True
    ) -> list[MarkerAction]:
        """The latest actions, perhaps only those `before` an id, of one marker, or that are not `undone`."""
        query = """SELECT actions.*, (SELECT count(*) FROM decisions WHERE action = actions.id),
                topic, script, name, value
            FROM actions JOIN decisions ON decisions.id = (SELECT min(id) FROM decisions WHERE action = actions.id)
            WHERE (:before IS NULL OR actions.id < :before) AND (:marker IS NULL OR marker = :marker)
                AND (:undone OR undone_by IS NULL)
            ORDER BY actions.id DESC LIMIT :count"""
        with self.database.reading() as connection:
            rows = connection.execute(query, {"count": count, "before": before, "marker": marker, "undone": undone})
            return [
                MarkerAction._make([*head, Change(topic, script, name, json.loads(value))])
                for *head, topic, script, name, value in rows
            ]
