"""Feeds changed example files and random formulas to the readers. Anything but a clear refusal is a find.

./run fuzz SECONDS [FIRST_SEED]
"""

import random
import re
import shutil
import signal
import sys
import tempfile
import time
import traceback
import zipfile
from io import BytesIO
from pathlib import Path

import klausurwerk
from klausurwerk.exam.examfile import read_exam
from klausurwerk.files.roster import read_roster
from klausurwerk.stress.trial import Subject, source_of
from support import DATA, EXAMPLES, ROOT

WORDS = [
    *(
        "0",
        "-1",
        "1",
        "2",
        "0.5",
        "1e300",
        "1e-300",
        "9" * 50,
        "1/0",
        "l",
        "-l",
        "F",
        "x",
        "a",
        "A",
        "E",
        "pi",
        "m",
        "s",
    ),
    *("null", "[]", "{}", "[[1]]", "{a: b}", "true", "''", "ä", "²", "①", "5 kN", "3 m", "90°", "1 K", "2 %", "1/min"),
    *("sqrt(-1)", "sqrt(l)", "tan(pi/2)", "ln(0)", "exp(999)", "arcsin(2)", "abs(l-1)", "l^40", "2^l", "0^0", "l-l"),
    *("*a", "&a", "$", "$x^$", "\\", "a.Rz", "A.uz", "<", "=", "z", "phi", "bar", "from", "to", "unit", "values"),
]
VALUES = ["0", "-1", "1", "2", "7", "0.5", "1e9", "1e-9", "1e300", "l", "-l", "x", "sqrt(2)", "pi", "ln(2)", "abs(l)"]
SIGNS = [
    *"+-*/^()|√∛,.= ",
    "sin",
    "cos",
    "arctan",
    "arccos",
    "exp",
    "ln",
    "sqrt",
    "kN",
    "mm",
    "°",
    "q_0",
    "EI",
    "e",
    "10^",
]
EXAM = """title: T
groups: 2
logo: tension-rod.svg
grading: {tolerance: 2 %, pass_mark: 40 %, scale: {1.0: 90 %}, fields: {1a: {absolute_tolerance: 1 kN}}}
problems:
  - template: thermal-bar
    derivation: 2
    options: {parts: [a, b], ranges: {l: {from: 1, to: 2, step: 0.5, unit: m}}}
  - {pool: [tension-rod.yaml], mode: numeric}
"""
OVERRIDES = """grading: {sign_error: 50 %}
drop: [1b.1]
students:
  CODE: {1a: 2.5, 1b.2: {answer: '1', note: x}, 1c.1: correct}
"""


def changed(rng, text):
    for _ in range(rng.choice((1, 1, 1, 2))):
        lines, luck = text.split("\n"), rng.random()
        if luck < 0.15:
            lines.insert(rng.randrange(len(lines)), rng.choice(lines))
        elif luck < 0.3:
            lines.pop(rng.randrange(len(lines)))
        text, words = "\n".join(lines), list(re.finditer(r"[\w.@]+|\[[^][\n]*\]|\{[^{}\n]*\}", "\n".join(lines)))
        numbers = [each for each in words if re.fullmatch(r"[\d.]+|[lFabhtq]", each[0])]
        if luck >= 0.45 and numbers:  # this keeps the file readable, so that the change gets further
            word = rng.choice(numbers)
            text = text[: word.start()] + rng.choice(VALUES) + text[word.end() :]
        elif luck >= 0.3 and words:
            word = rng.choice(words)
            text = (
                text[: word.start()] + (rng.choice(WORDS) if luck < 0.4 else rng.choice(words)[0]) + text[word.end() :]
            )
    return text


def without_comments(path):
    return re.sub(r"(?m)^#.*\n| +#.*", "", path.read_text("utf-8"))


def written(path, text):
    path.write_text(text, "utf-8")
    return path


def formula(rng, folder):
    text = "".join(rng.choice(WORDS if rng.random() < 0.4 else SIGNS) for _ in range(rng.randint(1, 12)))
    for expect, symbols in (("12.5 kN", ()), ("q_0*l^4/(8*EI)", ("q_0", "l", "EI"))):
        klausurwerk.check(text, expect, symbols=symbols)
    klausurwerk.check("1", text)


def problem_file(rng, folder):
    path = rng.choice([*EXAMPLES, *sorted((DATA / "structures").glob("*.yaml"))])
    path = written(folder / "problem.yaml", changed(rng, without_comments(path)))
    klausurwerk.solve(path, out=folder / "pages" if rng.random() < 0.3 else None, engine="none")


def template(rng, folder):
    text = without_comments(ROOT / "examples" / "own" / rng.choice(["tension-rod.yaml"] * 9 + ["beam.yaml"]))
    source_of(
        Subject(str(written(folder / "own.yaml", changed(rng, text))), "", rng.random() < 0.7, rng.getrandbits(60))
    )


def exam_file(rng, folder):
    read_exam(written(folder / "exam.yaml", changed(rng, EXAM)))


def roster(rng, folder):
    path = rng.choice(sorted((DATA / "rosters").iterdir()))
    data = BytesIO()
    if path.suffix == ".xlsx":
        with zipfile.ZipFile(path) as old, zipfile.ZipFile(data, "w") as new:
            victim = rng.choice(old.namelist())
            for name in old.namelist():
                new.writestr(name, changed(rng, old.read(name).decode()) if name == victim else old.read(name))
    else:
        data.write(changed(rng, path.read_bytes().decode("latin-1")).encode("latin-1", "replace"))
    (folder / path.name).write_bytes(data.getvalue()[: rng.choice((None, None, None, rng.randrange(200)))])
    read_roster(folder / path.name)


def grading(rng, folder):
    files = {name: (DATA / "format-1" / name).read_text("utf-8-sig") for name in ("key.json", "answers.csv")}
    files["overrides.yaml"] = OVERRIDES.replace("CODE", re.search(r'"id": "(\w+)"', files["key.json"])[1])
    victim = rng.choice(list(files))
    for name, text in files.items():
        written(folder / name, changed(rng, text) if name == victim else text)
    klausurwerk.grade(folder, folder / "answers.csv")


TARGETS = [formula, formula, formula, problem_file, problem_file, problem_file, template, exam_file, roster, grading]


def try_seed(seed, folder):
    for name in ("tension-rod.svg", "tension-rod.yaml"):
        shutil.copy(ROOT / "examples" / "own" / name, folder)
    try:
        TARGETS[seed % len(TARGETS)](random.Random(seed), folder)
    except klausurwerk.InputError:
        return "refused"
    return "read"


class Slow(BaseException):
    pass


def _too_slow(*_):
    raise Slow


def main(seconds, seed=0):
    signal.signal(signal.SIGALRM, _too_slow)
    end, first, finds = time.monotonic() + seconds, seed, {}
    while time.monotonic() < end:
        with tempfile.TemporaryDirectory() as folder:
            signal.alarm(20)
            try:
                try_seed(seed, Path(folder))
            except (Exception, Slow) as error:
                own = [each for each in traceback.extract_tb(error.__traceback__) if "klausurwerk" in each.filename]
                place = f"{type(error).__name__} in {Path(own[-1].filename).name}:{own[-1].lineno}"
                if finds.setdefault(place, seed) == seed:
                    print(
                        f"seed {seed}, {TARGETS[seed % len(TARGETS)].__name__}: {place}: {str(error)[:100]}", flush=True
                    )
            signal.alarm(0)
        seed += 1
    print(f"{seed - first} inputs, {len(finds)} finds")
    return bool(finds)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
