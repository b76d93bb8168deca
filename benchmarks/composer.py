"""Measures how long "Neu ziehen" keeps a lecturer waiting, for each template: ./run composer-benchmark"""

import re
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from werkzeug.test import Client

from klausurwerk.composer.folder import ExamFolder
from klausurwerk.families import catalogue
from klausurwerk.web.access import DeskUser, Links
from klausurwerk.web.application import composer_application

DRAWS = 5


def waits(template: str, path: Path) -> list[float]:
    """Seconds for the first page and for each further draw, until sheet and solution show their first page."""
    path.write_text(f"format: 2\ntitle: Test\nseed: 1\nproblems: [{template}]\n", "utf-8")
    folder, links = ExamFolder(path), Links("http://localhost")
    client = Client(composer_application(folder, links, ["localhost"]))
    address, seconds = f"/{links.add(DeskUser('Test', leads=True))}/aufgabe/1", []
    for draw in range(DRAWS + 1):
        start = time.perf_counter()
        if draw:
            page = client.post(f"{address}/neu", data={"version": folder.read(path).version}, follow_redirects=True)
        else:
            page = client.get(address)
        sheet, solution = re.findall(r'src="([^"]+/0\.png)"', page.text)
        if client.get(sheet).status_code != 200 or client.get(solution).status_code != 200:
            raise SystemExit(f"{template}: a page is missing")
        seconds.append(time.perf_counter() - start)
    return seconds


def main() -> None:
    print("| template | first page | another draw, median | longest |\n| --- | --- | --- | --- |")
    with TemporaryDirectory() as folder:
        for template in catalogue.NAMES:
            first, *warm = waits(template, Path(folder) / "exam.yaml")
            print(f"| `{template}` | {first:.1f} | {median(warm):.2f} | {max(warm):.2f} |", flush=True)


if __name__ == "__main__":
    main()
