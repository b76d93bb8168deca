"""The marks of the desk's scripts while they are being marked. A script is graded again only when it has changed."""

import threading
from dataclasses import replace

from klausurwerk.desk.desk import Desk
from klausurwerk.desk.rules import overrides_in_force, scripts_and_rules
from klausurwerk.grading.marks import Marker, Result
from klausurwerk.grading.overrides import Rules
from klausurwerk.grading.scripts import Script
from klausurwerk.workers import Crew


class LiveMarks:
    def __init__(self, desk: Desk) -> None:
        self.desk, self._turn = desk, threading.Lock()
        self._marker: tuple[object, Marker] | None = None
        self._known: dict[str, tuple[object, Result]] = {}

    def gathered(self, only: str | None = None) -> tuple[dict[str, Script], Rules]:
        """All scripts and their rules. Asking for `only` one is quicker, unless there is a file of overrides."""
        overrides = overrides_in_force(self.desk)
        return scripts_and_rules(self.desk, overrides, None if overrides else only)

    def of_one(self, name: str) -> Result | None:
        """The result of one script, or None if it was not handed in."""
        scripts, rules = self.gathered(name)
        return None if name not in scripts or scripts[name].absent else self.result(scripts[name], rules)

    def result(self, script: Script, rules: Rules) -> Result:
        # The grade scale moves no points, so it is laid on afterwards.
        basis = (rules.settings.model_dump_json(exclude={"pass_mark", "scale"}), rules.dropped)
        with self._turn:
            if self._marker is None or self._marker[0] != basis:
                self._marker, self._known = (
                    (basis, Marker(self.desk.key, rules, str(self.desk.folder / "key.json"))),
                    {},
                )
            marker, state = self._marker[1], (script.variant.id, script.cells, rules.decisions.get(script.handle))
            if script.handle not in self._known or self._known[script.handle][0] != state:
                marker.rules = rules
                self._known[script.handle] = state, marker.results([script], Crew())[0]
            result = self._known[script.handle][1]
        return replace(result, script=script, thresholds=rules.settings.thresholds(result.max_points))
