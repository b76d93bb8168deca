"""Measures scanning, the reader and the desk on a simulated stack: ./run scan-benchmark DATA [--work DIR]

The exam and the stack stay in the work folder, so that a second run only measures.
"""

import argparse
import json
import re
import shutil
import sqlite3
import subprocess
import sys
import time
import urllib.request
from collections import Counter
from contextlib import closing, suppress
from pathlib import Path
from statistics import median, quantiles
from typing import Any
from urllib.parse import urlencode, urljoin

import psutil
from handwriting import SOURCES
from stacks import write_part

import klausurwerk
from klausurwerk.workers import run_all

_TEMPLATES = ["thermal-bar", "thin-walled-tube", "truss-virtual-forces"] * 2 + ["thermal-bar"]
_SHEETS_A_FILE = 10
_SEED = 1000  # the reader's thresholds were chosen with this stack in view
_COMMAND = [sys.executable, "-m", "klausurwerk"]
_STUDENTS, _BOXES_TIMED = 1000, 300


def prepare(work: Path, data: Path, sheets: int, jobs: int) -> None:
    exam, stack = work / "exam", work / "stack"
    stack.mkdir(parents=True, exist_ok=True)
    if not (exam / "key.json").exists():
        entries = {"format": 2, "title": "Testklausur", "seed": 16, "groups": min(12, sheets), "problems": _TEMPLATES}
        (work / "exam.yaml").write_text(json.dumps(entries), "utf-8")
        klausurwerk.build(work / "exam.yaml", variants=sheets, out=exam, engine="auto", jobs=jobs, progress=True)
    variants = json.loads((exam / "key.json").read_bytes())["variants"]
    parts = [
        (exam, data, stack / f"{start:04}.pdf", variants[start : start + _SHEETS_A_FILE], _SEED + start)
        for start in range(0, len(variants), _SHEETS_A_FILE)
        if not (stack / f"{start:04}.json").exists()
    ]
    run_all(write_part, parts, len(parts), jobs, lambda _: None, progress="files")


def timed_scan(work: Path, jobs: int) -> dict[str, Any]:
    shutil.rmtree(work / "exam" / "desk", ignore_errors=True)
    started, most = time.monotonic(), 0
    with (work / "report.json").open("wb") as output:
        scan = psutil.Popen(
            [*_COMMAND, "scan", work / "exam", work / "stack", "--json", f"--jobs={jobs}"], stdout=output
        )
        while scan.poll() is None:
            with suppress(psutil.Error):
                most = max(most, *(each.memory_info().rss for each in (scan, *scan.children(recursive=True))))
            time.sleep(0.1)
    stored = sum(path.stat().st_size for path in (work / "exam" / "desk").rglob("*"))
    print(
        f"scan: {time.monotonic() - started:.0f} s, {most / 2**20:.0f} MiB a process; {stored / 2**20:.0f} MiB stored"
    )
    report: dict[str, Any] = json.loads((work / "report.json").read_bytes())
    return report


def judge_pages(report: dict[str, Any], truths: dict[str, Any]) -> None:
    owners = {(name, n): each["owner"] for name, truth in truths.items() for n, each in enumerate(truth["pages"], 1)}
    found = {(Path(e["file"]).stem, e["page"]): [e["variant"], e["sheet_page"]] for e in report["pages"]}
    printed = [place for place, owner in owners.items() if owner]
    placed = [place for place in printed if found.get(place) == owners[place]]
    print(f"pages: {len(printed)}; placed rightly {len(placed)}; given to a wrong sheet {len(found) - len(placed)}")
    slots = {tuple(owners[place]) for place in printed} | {
        tuple(each) for truth in truths.values() for each in truth["lost"]
    }
    gaps = slots - {tuple(each) for each in found.values()}
    named = {(each["variant"], each["sheet_page"]) for each in report["missing"]}
    print(f"gaps: {len(gaps)}; named {len(gaps & named)}; named wrongly {len(named - gaps)}")
    print(f"double pages: {len(placed) - len({tuple(found[each]) for each in placed})}; named {len(report['double'])}")
    blank = [owners[Path(each["file"]).stem, each["page"]] is None for each in report["blank"]]
    print(
        f"blank backs: {len(owners) - len(printed)}; found {sum(blank)}; other pages taken for one {blank.count(False)}"
    )


def judge_boxes(report: dict[str, Any], truths: dict[str, Any]) -> None:
    states = {(each["variant"], each["field"]): each["state"] for each in report["boxes"]}
    counts: Counter[tuple[str, str, str]] = Counter()
    for variant, id, kind, source in (box for truth in truths.values() for box in truth["boxes"]):
        if state := states.get((variant, id)):
            counts[kind, source, state] += 1
    print("boxes    digits     all  accepted   blank")
    for kind in ("right", "wrong", "struck", "double", "stray", "blank"):
        for source in SOURCES:
            accepted, blank, left = (counts[kind, source, state] for state in ("accepted", "blank", "open"))
            print(f"{kind:8} {source:8} {accepted + blank + left:5} {accepted:9} {blank:7}")


def _cohort(work: Path) -> Path:
    """A copy of the scanned exam in which each variant stands several times under new codes."""
    exam, cohort = work / "exam", work / "cohort"
    shutil.rmtree(cohort, ignore_errors=True)
    (cohort / "desk").mkdir(parents=True)
    (cohort / "desk" / "pages").symlink_to((exam / "desk" / "pages").resolve())
    key, boxes = (json.loads((exam / name).read_bytes()) for name in ("key.json", "boxes.json"))
    copies = range(1, -(-_STUDENTS // len(key["variants"])))
    key["variants"] += [each | {"id": f"{each['id']}{copy}"} for copy in copies for each in key["variants"]]
    boxes["variants"] |= {f"{id}{copy}": each for copy in copies for id, each in boxes["variants"].items()}
    for name, content in (("key.json", key), ("boxes.json", boxes)):
        (cohort / name).write_text(json.dumps(content), "utf-8")
    with closing(sqlite3.connect(shutil.copy(exam / "desk" / "desk.sqlite", cohort / "desk"))) as desk, desk:
        last = desk.execute("SELECT max(id) FROM pages").fetchone()[0]
        for copy in copies:
            # ./ makes another name for the same image.
            values = {"shift": copy * last, "copy": str(copy), "dots": "./" * copy, "last": last}
            desk.execute(
                """INSERT INTO pages SELECT id + :shift, :dots || source, number, file, kind, variant || :copy,
                sheet_page, had_reader, frame, scanned FROM pages WHERE id <= :last""",
                values,
            )
            desk.execute(
                """INSERT INTO boxes SELECT page + :shift, variant || :copy, sheet_page, field, rect, blank, reading,
                agreed, is_right FROM boxes WHERE page <= :last""",
                values,
            )
    return cohort


def time_desk(work: Path) -> None:
    """From sending a decision until the next box's page and crop have arrived."""
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen(
        [*_COMMAND, "serve", _cohort(work), "--port=0", "--no-browser"], stdout=subprocess.PIPE
    ) as server:
        try:
            assert server.stdout
            address = server.stdout.readline().decode().strip()
            response, seconds = opener.open(f"{address}feld"), []
            for _ in range(_BOXES_TIMED):
                started = time.perf_counter()
                response = opener.open(response.url, urlencode({"seen": 0, "text": "12,5"}).encode())
                opener.open(
                    urljoin(address, re.findall(r'class="crop".*src="([^"]+)"', response.read().decode())[0])
                ).read()
                seconds.append(time.perf_counter() - started)
            print(
                f"next box: median {1000 * median(seconds):.0f} ms, 95 %: {1000 * quantiles(seconds, n=20)[-1]:.0f} ms"
            )
            started = time.perf_counter()
            opener.open(address).read()
            print(f"overview, without the grades: {time.perf_counter() - started:.1f} s")
        finally:
            server.terminate()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--work", type=Path, default=Path("out/scan-benchmark"))
    parser.add_argument("--sheets", type=int, default=252, help="of eight pages each")
    parser.add_argument("--jobs", type=int, default=2)
    given = parser.parse_args()
    prepare(given.work, given.data, given.sheets, given.jobs)
    report = timed_scan(given.work, given.jobs)
    truths = {path.stem: json.loads(path.read_bytes()) for path in (given.work / "stack").glob("*.json")}
    judge_pages(report, truths)
    judge_boxes(report, truths)
    time_desk(given.work)


if __name__ == "__main__":
    main()
