"""The command `scan`: examines the pages of some files, and adds them to the desk."""

import json
import os
from collections.abc import Iterator, Sequence
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

from klausurwerk import budget
from klausurwerk.desk.desk import Desk
from klausurwerk.desk.pages import StoredPage, image_path
from klausurwerk.desk.rules import overrides_in_force, settings_of
from klausurwerk.errors import InputError, KlausurwerkError
from klausurwerk.files.staging import staged, write_whole
from klausurwerk.grading.key import Variant, read_key
from klausurwerk.paper.sheet_map import BOXES
from klausurwerk.scanning.examining import Examined, Examiner, has_reader
from klausurwerk.scanning.scan_files import ScanFile, checked, listed, page_image
from klausurwerk.workers import run_all

_QUALITY = 70  # of the stored JPEG
_NUMBERS, _EXCESS = "numbers.json", "excess.json"  # what the workers are told, and what one that gives up says
_OUR_FOLDERS = ("desk", "sheets", "solutions", "print", "marking", "results")  # they hold no scans


class _Job(NamedTuple):
    """`scratch` is a folder in which a worker says why it gives up."""

    folder: Path
    image: Path
    scratch: Path
    file: ScanFile
    number: int
    seconds: float


def number_fields(variant: Variant) -> frozenset[str]:
    return frozenset(field.id for field in variant.fields if field.kind == "number")


@cache
def _examiner(folder: Path, scratch: Path) -> Examiner:
    return Examiner(folder, json.loads((scratch / _NUMBERS).read_bytes()))


def _examine(job: _Job) -> tuple[_Job, Examined]:
    """Runs in a worker, which ends itself if a file keeps PDFium busy or makes it grow."""

    def give_up() -> None:
        cause = f"page {job.number} takes {watch.excess} to read, so it is no ordinary scan"
        (job.scratch / _EXCESS).write_text(json.dumps([cause, str(job.file.path)]), "utf-8")
        os._exit(1)

    watch = budget.Watch(job.seconds, give_up)
    watch.start()
    try:
        scan = page_image(job.file.path, job.number)
    finally:
        watch.end()
    scan.save(content := BytesIO(), "JPEG", quality=_QUALITY)
    write_whole(job.image, content.getvalue())
    return job, _examiner(job.folder, job.scratch).examine(scan)


def _add_pages(desk: Desk, files: Sequence[ScanFile], jobs: int, progress: bool) -> None:
    """Pages that were placed before are left as they are, unless the reader has been installed since."""
    with staged(desk.own_folder) as stage:
        numbers = {variant.id: sorted(number_fields(variant)) for variant in desk.key.variants}
        (stage.new / _NUMBERS).write_text(json.dumps(numbers), "utf-8")
        done = {
            (page.source, page.number)
            for page in desk.stack().pages.values()
            if page.kind == "sheet" and (page.had_reader or not has_reader())
        }
        work = [
            _Job(desk.folder, image_path(desk.own_folder, file.digest, number), stage.new, file, number, budget.SECONDS)
            for file in {each.digest: each for each in files}.values()
            for number in range(1, file.pages + 1)
            if (file.digest, number) not in done
        ]

        def store(result: tuple[_Job, Examined]) -> None:
            job, examined = result
            desk.pages.add(job.file.digest, job.number, job.file.path.name, examined)

        try:
            run_all(_examine, work, len(work), jobs, store, "pages" if progress else "", never_here=bool(work))
        except KlausurwerkError as error:
            if (stage.new / _EXCESS).exists():
                raise InputError(*json.loads((stage.new / _EXCESS).read_bytes())) from error
            raise


def _given_pages(desk: Desk, files: Sequence[ScanFile]) -> Iterator[tuple[dict[str, Any], StoredPage]]:
    stored = {(page.source, page.number): page for page in desk.stack().pages.values()}
    for file in files:
        for number in range(1, file.pages + 1):
            yield {"file": str(file.path), "page": number}, stored[file.digest, number]


def _report(desk: Desk, files: Sequence[ScanFile]) -> dict[str, Any]:
    """`pages`, `unknown` and `blank` are about these files, and the rest about all that the desk holds."""
    stack, variants = desk.stack(), desk.script_variants()
    report: dict[str, Any] = {"pages": [], "unknown": [], "blank": []}
    for place, page in _given_pages(desk, files):
        if leaf := stack.leaves.get(page.id):
            report["pages"].append(place | {"variant": variants[leaf.script].id, "sheet_page": leaf.sheet_page})
        elif page.kind == "blank":
            report["blank"].append(place)
        elif page in stack.unplaced:
            report["unknown"].append(place | {"kind": page.kind})
    report["missing"] = [{"variant": variants[script].id, "sheet_page": n} for script, n in stack.missing(desk.maps)]
    report["double"] = [
        {"file": leaf.page.file, "page": leaf.page.number, "variant": variants[leaf.script].id}
        | {"sheet_page": leaf.sheet_page, "first": {"file": first.page.file, "page": first.page.number}}
        for first, leaf in stack.doubles()
    ]
    report["boxes"] = [
        {"variant": variant.id, "field": id, "state": box.state, "reading": box.reading}
        for script, variant in variants.items()
        for id in desk.fields
        if (box := stack.box(script, id))
    ]
    report["unseen"] = [each.id for each in desk.key.variants if each.student and each.id not in stack.by_script]
    return report


def scan_stack(folder: Path, paths: Sequence[Path], *, jobs: int, progress: bool) -> dict[str, Any]:
    """Returns what `scan --json` prints. All files are checked before the first page is stored."""
    key = read_key(folder)
    if not (folder / BOXES).is_file():
        cause = f"there is no {BOXES} here; it comes with a build of an exam that has PDFs and answer boxes"
        raise InputError(cause, str(folder))
    ours = [*(folder / name for name in _OUR_FOLDERS), *folder.glob("replaced-*")]
    files = list(map(checked, listed(paths, leave_out=ours)))
    desk = Desk(folder, key)
    desk.use_tolerances(settings_of(desk, overrides_in_force(desk)))
    _add_pages(desk, files, jobs, progress)
    warnings = [] if has_reader() else ["no numbers are proposed, since the extra 'scan' is not installed"]
    if not any(sheet.mark for sheet in desk.maps.values()):
        warnings.append("these sheets have no corner codes, so each page has to be assigned at the desk")
    return _report(desk, files) | {"warnings": warnings}
