"""Within each stated limit a file is taken, and beyond it refused with the cause. Changed files never crash."""

import json
import shutil
import zipfile
from pathlib import Path

import pytest

import fuzz
import klausurwerk
import stiffness
from klausurwerk.algebra.symbolic import count_terms, symbol
from klausurwerk.exam.codes import variant_codes
from klausurwerk.exam.seating import count_of
from klausurwerk.files.roster import read_roster, read_student_table
from klausurwerk.files.yamlfile import read_yaml
from klausurwerk.grading.key import read_key
from klausurwerk.problem_files.expressions import MAX_TERMS
from support import DATA, built, write


def frame(bays, storeys, width="4", height="3", **stiff):
    nodes = {f"n{i}_{k}": [f"{i}*{width}", f"-{k}*{height}"] for i in range(bays + 1) for k in range(storeys + 1)}
    ends = [(f"n{i}_{k}", f"n{i}_{k + 1}") for i in range(bays + 1) for k in range(storeys)]
    ends += [(f"n{i}_{k + 1}", f"n{i + 1}_{k + 1}") for i in range(bays) for k in range(storeys)]
    return {
        "nodes": nodes,
        "members": {a + b: {"from": a, "to": b} | (stiff or {"EI": 1000}) for a, b in ends},
        "supports": {f"n{i}_0": {"fix": ["x", "z", "phi"]} for i in range(bays + 1)},
        "loads": [{"node": f"n0_{storeys}", "Fx": 10}],
        "ask": ["n0_0.RM"],
    }


def cantilever(members=1, load=1, **more):
    return {
        "nodes": {f"n{i}": [i, 0] for i in range(members + 1)},
        "members": {f"m{i}": {"from": f"n{i}", "to": f"n{i + 1}", "EI": 1} for i in range(members)},
        "supports": {"n0": {"fix": ["x", "z", "phi"]}},
        "loads": [{"node": "n1", "Fz": load}],
        "ask": ["n0.Rz"],
    } | more


def propped(redundants):
    beam = cantilever(redundants + 1, method="force-method")
    return beam | {"supports": beam["supports"] | {f"n{i + 2}": {"fix": ["z"]} for i in range(redundants)}}


def padded(problem, size):
    return (json.dumps(problem) + "\n#").ljust(size, "#")


GENERAL = frame(3, 3, "l", "h", EI="EI", EA="EA")
LARGE = frame(10, 5)
ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(9))

# What the refusal says, a file just within the limit, and one just beyond it
PROBLEMS = {
    "larger than 1 MB": (padded(cantilever(), 2**20), padded(cantilever(), 2**20 + 1)),
    "members: may have at most 300 entries, but has 301": (cantilever(300), cantilever(301)),
    "151 redundants, and the limit is 150": (
        LARGE,
        LARGE | {"supports": LARGE["supports"] | {"n0_1": {"fix": ["x"]}}},
    ),
    "more than 100 symbols": tuple(cantilever(given={f"s_{n}": 1 for n in range(count)}) for count in (100, 101)),
    "too large or too small": (cantilever(load="9e29"), cantilever(load="1.1e30")),
    "large or too small": (cantilever(load="1.1e-30"), cantilever(load="9e-31")),
    "longer than 2000 characters": (cantilever(load="1+" * 999 + "10"), cantilever(load="1+" * 1000 + "1")),
    "nested more than 30 deep": tuple(cantilever(load="(" * depth + "1" + ")" * depth) for depth in (29, 30)),
    "the power is too large": (cantilever(load="a^40"), cantilever(load="a^41")),
    "a power above 200": tuple(cantilever(load="b", given={"a": 1, "c": "a^40", "b": b}) for b in ("c^5", "c^5*a")),
    "more than 5000 terms": tuple(
        cantilever(load="+".join(f"(a+b+c+d)^{n}" for n in powers)) for powers in ((4, 5), (29, 5))
    ),
}


@pytest.mark.parametrize("cause", PROBLEMS)
def test_problem_files_within_and_beyond_each_limit(tmp_path, cause):
    within, beyond = PROBLEMS[cause]
    assert klausurwerk.solve(write(tmp_path / "problem.yaml", within))[0]["results"]
    with pytest.raises(klausurwerk.InputError, match=cause):
        klausurwerk.solve(write(tmp_path / "problem.yaml", beyond))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("a: " + "[" * 5000, "nests deeper than 20"),
        ("a: &a [*a]", "nests deeper than 20"),
        (ALIASES, "more than 100000 values"),
        (frame(1, 1) | {"given": {f"s_{n}": f"s_{n + 1}" for n in range(2000)}}, "more than 100 symbols"),
        (GENERAL, "27 redundants with 2 independent ratios"),
        ((DATA / "faults" / "high-power.yaml").read_text("utf-8"), "more than 5000 terms"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_problem_files_far_beyond_a_limit(tmp_path, content, cause):
    with pytest.raises(klausurwerk.InputError, match=cause):
        klausurwerk.solve(write(tmp_path / "problem.yaml", content))


def test_the_terms_are_counted_as_the_binomial_theorem_says():
    a, b, c, d = map(symbol, "abcd")
    for expr in ((a + b + c + d) ** 7, (a + b) ** 3 * (c + d) ** 2 + a):
        assert count_terms(expr) == len(expr.expand().args)
    assert count_terms((a + b + c + d) ** 29) < MAX_TERMS < count_terms((a + b + c + d) ** 29 + (a + b + c + d) ** 5)


def test_nesting_and_values_of_yaml(tmp_path):
    def values(count):  # with the file itself and its two lists
        return f"a: &a [{'x,' * 998}]\nb: [{'*a,' * 99}{'x,' * (count - 99_902)}]"

    for within, beyond in (
        ("a: " + "[" * 20 + "]" * 20, "a: " + "[" * 21 + "]" * 21),
        (values(100_000), values(100_001)),
    ):
        assert read_yaml(write(tmp_path / "file.yaml", within)).data["a"]
        with pytest.raises(klausurwerk.InputError, match="nests deeper than 20 or unfolds to more than 100000"):
            read_yaml(write(tmp_path / "file.yaml", beyond))


def test_redundants_of_a_worked_solution(tmp_path):
    assert klausurwerk.solve(write(tmp_path / "problem.yaml", propped(6)), method="force-method")
    with pytest.raises(klausurwerk.InputError, match="7 redundants, and 6 are the most"):
        klausurwerk.solve(write(tmp_path / "problem.yaml", propped(7)), method="force-method")


def roster_text(rows, columns=2, size=0):
    """With its headings, it has so many `rows`. A remark in each makes it `size` bytes long."""
    head, remark = "Matrikel;Name" + ";x" * (columns - 2), "x" * (size // rows - 20)
    return "\n".join([head, *(f"{10**6 + number};{remark}T" for number in range(rows - 1))]).ljust(size, "x")


@pytest.mark.parametrize(
    ("within", "beyond", "cause"),
    [
        ({"rows": 50_000}, {"rows": 50_001}, ":50001: the table has more than 50000 rows"),
        ({"rows": 2, "columns": 1000}, {"rows": 2, "columns": 1001}, ":1: the table .* 1000 columns"),
        ({"rows": 3000, "columns": 1000}, {"rows": 3001, "columns": 1000}, "more than 3000000 cells"),
        ({"rows": 1000, "size": 50 * 2**20}, {"rows": 1000, "size": 50 * 2**20 + 1}, "larger than 50 MB"),
    ],
)
def test_tables_within_and_beyond_each_limit(tmp_path, within, beyond, cause):
    assert len(read_student_table(write(tmp_path / "list.csv", roster_text(**within))).rows) == within["rows"] - 1
    with pytest.raises(klausurwerk.InputError, match=cause):
        read_student_table(write(tmp_path / "list.csv", roster_text(**beyond)))


def test_the_unpacked_size_of_a_workbook(tmp_path):
    path = shutil.copy(DATA / "rosters" / "hisinone.xlsx", tmp_path)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("filler", bytes(200 * 2**20 - sum(entry.file_size for entry in archive.infolist())))
    assert len(read_roster(Path(path)).students) == 5
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("last straw", b"x")
    with pytest.raises(klausurwerk.InputError, match="unpacks to more than 200 MB"):
        read_roster(Path(path))


def chain(parts=1, parameters=1):
    steps = {f"s_{n}": {"formula": f"{n + 2}*p_0"} for n in range(parts)}
    drawn = {f"p_{n}": [1, 2] for n in range(parameters)}
    asked = [{"text": "Test", "ask": [name]} for name in steps]
    return {"kind": "formulas", "title": "Test", "text": "Test", "parameters": drawn, "steps": steps, "parts": asked}


def exam_of(folder, problems=1, parts=0, parameters=1, logo=None, wording=None):
    write(folder / "one.yaml", chain(parameters=parameters))
    entries = [{"template": "one.yaml"}] * problems
    if parts:
        write(folder / "many.yaml", chain(13))
        write(folder / "rest.yaml", chain(parts - 13))
        entries = [{"parts": ["many.yaml", "rest.yaml"]}]
    if logo:
        write(folder / "logo.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'.ljust(logo))
    if wording:
        write(folder / "exam.j2", "{% block notes %}Hinweise{% endblock %}".ljust(wording))
    return built(folder, entries, variants=1, logo=logo and "logo.svg")


@pytest.mark.parametrize(
    ("what", "most", "cause"),
    [
        ("problems", 40, "problems: may have at most 40 entries, but has 41"),
        ("parts", 25, "more than 25 lettered parts"),
        ("parameters", 60, "more than 60 parameters"),
        ("logo", 10 * 2**20, "larger than 10 MB"),
        ("wording", 2**20, "larger than 1 MB"),
    ],
)
def test_exams_within_and_beyond_each_limit(tmp_path, what, most, cause):
    assert exam_of(tmp_path / "within", **{what: most})["variants"]
    with pytest.raises(klausurwerk.InputError, match=cause):
        exam_of(tmp_path / "beyond", **{what: most + 1})


def test_the_number_of_variants(tmp_path):
    assert count_of(20_000, 4, 0, 0, 0) == len(set(variant_codes(1, 20_000))) == 20_000
    with pytest.raises(klausurwerk.InputError, match="20000"):
        built(tmp_path, ["thermal-bar"], variants=20_001)


def test_the_size_of_a_key(tmp_path, monkeypatch):
    """With a limit of 1 MB in place of 1,000"""
    monkeypatch.setattr("klausurwerk.grading.key.MAX_MEGABYTES", 1)
    text = (DATA / "format-1" / "key.json").read_text("ascii")
    assert read_key(write(tmp_path / "key.json", text.ljust(2**20)).parent).variants
    with pytest.raises(klausurwerk.InputError, match="larger than 1 MB"):
        read_key(write(tmp_path / "key.json", text.ljust(2**20 + 1)).parent)


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ({"title": "x" * 301}, "title: may have at most 300 characters"),
        ({"title": ""}, "title: must not be empty"),
        ({"problems": []}, "problems: needs 1 or more entries, but has 0"),
        ({"groups": 27}, "groups: must be less than or equal to 26, not '27'"),
        ({"seed": "1.5"}, "seed: expected a whole number, not '1.5'"),
        ({"problems": [{"template": "thermal-bar", "points": "inf"}]}, "points: expected a number"),
    ],
)
def test_a_refusal_is_in_our_own_words(tmp_path, entries, cause):
    exam = write(tmp_path / "exam.yaml", {"title": "Test", "problems": ["thermal-bar"]} | entries)
    with pytest.raises(klausurwerk.InputError) as caught:
        klausurwerk.build(exam, out=tmp_path / "out", engine="none")
    assert caught.value.cause.startswith(cause)


def test_a_system_too_general_for_symbols_is_solved_with_its_values(tmp_path):
    path = write(tmp_path / "frame.json", GENERAL | {"given": {"l": 4, "h": 3, "EI": 1000, "EA": 50000}})
    plain = frame(3, 3, EI=1000, EA=50000) | {
        "nodes": {f"n{i}_{k}": [4 * i, -3 * k] for i in range(4) for k in range(4)}
    }
    assert klausurwerk.solve(path)[0]["results"]["n0_0.RM"]["value"] == pytest.approx(stiffness.solve(plain)["n0_0.RM"])


def test_changed_files_raise_nothing_but_refusals(tmp_path):
    assert {fuzz.try_seed(seed, tmp_path) for seed in range(60)} == {"read", "refused"}
