"""The alternatives of a template: groups of changes to its problem, of which one each is drawn."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from klausurwerk.files.yamlfile import Place, YamlFile

_ADDED = ("loads", "constraints")
_CHANGED_BY_KEY = ("members", "steps")


class _Merger:
    def __init__(self, file: YamlFile) -> None:
        self.file, self.lines = file, dict(file.lines)

    def moved(self, value: Any, source: Place, target: Place) -> Any:
        """So that a fault in it is reported in the alternative's line."""
        size = len(source)
        self.lines |= {
            (*target, *place[size:]): line for place, line in self.file.lines.items() if place[:size] == source
        }
        return value

    def merged(self, base: Any, change: Any, source: Place, target: Place) -> Any:
        if len(target) == 1 and target[0] in _ADDED and isinstance(change, list | str) and isinstance(base, list | str):
            base = [base] if isinstance(base, str) else base
            added = enumerate([change] if isinstance(change, str) else change)
            return base + [self.moved(each, (*source, n), (*target, len(base) + n)) for n, each in added]
        if target == ("text",) and isinstance(base, str) and isinstance(change, str):
            return self.moved(f"{base} {change}", source, target)
        deep = len(target) < 2 or (len(target) == 2 and target[0] in _CHANGED_BY_KEY)
        if not (deep and isinstance(base, dict) and isinstance(change, dict)):
            return self.moved(change, source, target)
        changed = {
            key: self.merged(base.get(key), each, (*source, key), (*target, key)) for key, each in change.items()
        }
        return {key: each for key, each in (base | changed).items() if each is not None or key not in change}


def with_alternatives(file: YamlFile, chosen: Iterable[tuple[str, str]]) -> YamlFile:
    """Loads, constraints and text are added, a member or step is changed key by key, and all else is replaced."""
    merger, data = _Merger(file), file.data
    for group, name in chosen:
        data = merger.merged(data, file.data["alternatives"][group][name] or {}, ("alternatives", group, name), ())
    return replace(file, data=data, lines=merger.lines)
