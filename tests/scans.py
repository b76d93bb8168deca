"""What the tests of scanning and of the desk share: a small exam, and scans of it."""

import json
import shutil
import tempfile
from functools import cache
from pathlib import Path

import numpy as np

from klausurwerk.desk.intake import scan_stack
from klausurwerk.paper.sheet_map import read_maps
from klausurwerk.simulation.copier import Spoiling, copied, write_pdf
from klausurwerk.simulation.filling import PER_MM, filled_pages
from klausurwerk.web.access import DeskUser, Links
from klausurwerk.web.application import desk_application
from support import built, faultless, fields_of, write

ROSTER = "Matrikelnummer;Name\n0000001;Testperson, Eins\n0000002;Testperson, Zwei\n0000003;Testperson, Drei\n"
PROBLEMS = [
    {"template": "thermal-bar", "points": 20, "options": {"sketches": True}},
    {"template": "thermal-bar", "points": 20, "mode": "symbolic"},
]
PAGES = 4  # the cover, the first problem, its sketch, the second problem
HOST = "127.0.0.1:8765"
_kept = tempfile.TemporaryDirectory()


def build_small(folder, **entries):
    """Three named sheets and a spare."""
    entries = {"format": 2, "seed": 3, "spares": 1, "engine": "typst"} | entries
    return built(folder, PROBLEMS, roster=write(folder / "roster.csv", ROSTER), **entries)


class SmallExam:
    def __init__(self, folder):
        self.folder, self.variants = folder, json.loads((folder / "key.json").read_bytes())["variants"]
        self.codes, self.maps = [each["id"] for each in self.variants], read_maps(folder)

    def right(self, index):
        """Each field's right answer as a student writes it."""
        answers = faultless(self.variants[index])
        for field in fields_of(self.variants[index]):
            if field["value"] is not None:
                plain = np.format_float_positional(field["value"], 4, fractional=False, trim="-")
                answers[field["id"]] = plain.replace(".", ",")
        return answers

    def pages(self, index, answers):
        code = self.codes[index]
        return list(filled_pages(self.folder, code, self.maps[code], answers, np.random.default_rng(index)))

    def scan(self, *paths):
        return scan_stack(self.folder, paths, jobs=1, progress=False)

    def copy_to(self, folder):
        return SmallExam(Path(shutil.copytree(self.folder, folder / "exam")))


def as_pdf(path, *fed):
    """Each is a page, or a page and how it is spoiled."""
    pairs, rng = [each if isinstance(each, tuple) else (each, Spoiling(150)) for each in fed], np.random.default_rng(0)
    write_pdf(((copied(page, PER_MM, how, rng), how.dpi) for page, how in pairs), path)
    return path


@cache
def small_exam():
    build_small(folder := Path(_kept.name) / "built")
    return SmallExam(folder / "exam")


@cache
def scanned_exam():
    """The first student is faultless. The second has 1a wrong and 1b.1 blank, and the last page has lost its codes.

    The third is absent by the roster, and wrote the spare without a fault. The file is stack.pdf beside the folder.
    """
    exam = small_exam().copy_to(Path(_kept.name) / "scanned")
    second = exam.pages(1, exam.right(1) | {"1a": "7777", "1b.1": ""})
    second[-1] = (second[-1], Spoiling(150, upside_down=True, skew=1, scale=0.95, lost_corners=(1, 2, 3)))
    stack = as_pdf(
        exam.folder.parent / "stack.pdf", *exam.pages(0, exam.right(0)), *second, *exam.pages(3, exam.right(3))
    )
    exam.report = exam.scan(stack)
    return exam


class Visitor:
    """Uses the desk without a server or a browser."""

    def __init__(self, application, secret):
        from werkzeug.test import Client

        self.client, self.application, self.secret = Client(application), application, secret

    def open(self, path, **options):
        path = path if path.startswith(f"/{self.secret}") else f"/{self.secret}{path}"
        return self.client.open(path, base_url=f"http://{HOST}", buffered=True, **options)

    def get(self, path, **options):
        return self.open(path, follow_redirects=True, **options)

    def post(self, path, data=None, **options):
        return self.open(path, method="POST", data=data, **options)

    def colleague(self, name):
        return Visitor(self.application, self.application.links.add(DeskUser(name)))


def lead_of(folder):
    links = Links(f"http://{HOST}")
    return Visitor(desk_application(folder, links, [HOST]), links.add(DeskUser("Leitung", leads=True)))
