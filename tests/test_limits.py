"""Beyond each stated limit comes a clear refusal, and changed files are read or refused."""

import zipfile

import pytest

import fuzz
import klausurwerk
import stiffness
from klausurwerk.files.roster import read_roster
from support import built, write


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


GENERAL = frame(3, 3, "l", "h", EI="EI", EA="EA")
ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(9))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("#" * (2**20 + 1), "larger than 1 MB"),
        ("a: " + "[" * 30 + "]" * 30, "nests deeper than 20"),
        ("a: " + "[" * 5000, "nests deeper than 20"),
        ("a: &a [*a]", "nests deeper than 20"),
        (ALIASES, "more than 100000 values"),
        (frame(13, 13), "at most 300"),
        (frame(8, 8), "192 redundants, and the limit is 150"),
        (frame(1, 1) | {"given": {f"s_{n}": 1 for n in range(101)}}, "more than 100 symbols"),
        (frame(1, 1) | {"given": {f"s_{n}": f"s_{n + 1}" for n in range(2000)}}, "more than 100 symbols"),
        (GENERAL, "27 redundants with 2 independent ratios"),
        (frame(1, 1, "1e300"), "too large or too small"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_problem_files(tmp_path, content, cause):
    with pytest.raises(klausurwerk.InputError, match=cause):
        klausurwerk.solve(write(tmp_path / "problem.yaml", content))


def test_a_system_too_general_for_symbols_is_solved_with_its_values(tmp_path):
    path = write(tmp_path / "frame.json", GENERAL | {"given": {"l": 4, "h": 3, "EI": 1000, "EA": 50000}})
    plain = frame(3, 3, EI=1000, EA=50000) | {
        "nodes": {f"n{i}_{k}": [4 * i, -3 * k] for i in range(4) for k in range(4)}
    }
    assert klausurwerk.solve(path)[0]["results"]["n0_0.RM"]["value"] == pytest.approx(stiffness.solve(plain)["n0_0.RM"])


def test_variants_and_workbooks(tmp_path):
    with pytest.raises(klausurwerk.InputError, match="20000"):
        built(tmp_path, ["thermal-bar"], variants=20_001)
    with zipfile.ZipFile(tmp_path / "list.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(201 * 2**20))
    with pytest.raises(klausurwerk.InputError, match="unpacks to more than 200 MB"):
        read_roster(tmp_path / "list.xlsx")


def test_changed_files_raise_nothing_but_refusals(tmp_path):
    assert {fuzz.try_seed(seed, tmp_path) for seed in range(60)} == {"read", "refused"}
