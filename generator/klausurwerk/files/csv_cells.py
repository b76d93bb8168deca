"""Sets text in single cells of a CSV file. Its encoding, line ends, quotes and all other cells stay as they are."""

import re
from collections.abc import Mapping

from klausurwerk.files.text import encoding_of


def with_texts(data: bytes, separator: str, column: int, texts: Mapping[int, str]) -> bytes:
    """A copy with `texts` in one column (counted from 0). They are keyed by the line in which their row starts."""
    encoding = encoding_of(data) or "utf-8"
    content, other = data.decode(encoding), rf"[^{re.escape(separator)}\r\n]"
    cell = re.compile(rf'\ufeff? *"(?:[^"]|"")*"{other}*|{other}*')
    rows, position, line = [], 0, 1
    while position < len(content):
        cells: list[str] = []
        while not cells or content.startswith(separator, position):
            if cells:
                position += 1  # past the separator
            found = cell.match(content, position)
            assert found  # a cell may be empty
            cells.append(found[0])
            position = found.end()
        end = "\r\n" if content.startswith("\r\n", position) else content[position : position + 1]
        breaks = len(re.findall(r"\r\n|\r|\n", separator.join(cells)))
        if line in texts:
            cells += [""] * (column + 1 - len(cells))
            quoted = cells[column].endswith('"') or separator in texts[line]
            cells[column] = f'"{texts[line]}"' if quoted else texts[line]
        rows.append(separator.join(cells) + end)
        position, line = position + len(end), line + breaks + 1
    return "".join(rows).encode(encoding)
