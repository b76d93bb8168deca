"""Writes plain data as YAML that reads like a typed file: a short list or block stands on one line."""

import json
import re
from typing import Any

_WIDTH = 118
_BARE = re.compile(r"(?:[\w(°‰]|-[\w(])(?:[\w()°‰+\-*/^.@ ]*[\w()°‰])?")


def _scalar(value: object) -> str:
    if value is None or isinstance(value, bool | int | float):
        return json.dumps(value)
    text = str(value)
    return text if _BARE.fullmatch(text) and text.lower() != "null" else json.dumps(text, ensure_ascii=False)


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_scalar(key)}: {_inline(each)}" for key, each in value.items()) + "}"
    return "[" + ", ".join(map(_inline, value)) + "]" if isinstance(value, list | tuple) else _scalar(value)


def _lines(head: str, value: Any, indent: str) -> list[str]:
    line, items = f"{indent}{head} {_inline(value)}", value.values() if isinstance(value, dict) else value
    if not isinstance(value, dict | list) or not value:
        return [line]
    holds_blocks = not indent and any(isinstance(each, dict) for each in items)
    if len(line) <= _WIDTH and not holds_blocks:
        return [line]
    heads = [f"{_scalar(key)}:" for key in value] if isinstance(value, dict) else ["-"] * len(value)
    if isinstance(value, list) and not any(isinstance(each, dict | list) for each in value):
        return [line]
    return [indent + head, *(row for pair in zip(heads, items, strict=True) for row in _lines(*pair, f"{indent}  "))]


def as_yaml(entries: dict[str, Any]) -> str:
    """Our reader gives each scalar back as this text.

    >>> print(as_yaml({"given": {"l": "2 m", "F": None}, "loads": [{"node": "b", "Fz": "-F"}], "text": "a: b"}))
    given: {l: 2 m, F: null}
    loads:
      - {node: b, Fz: -F}
    text: "a: b"
    <BLANKLINE>
    """
    return "".join(f"{line}\n" for key, value in entries.items() for line in _lines(f"{_scalar(key)}:", value, ""))
