"""The exact solver against printed results, and its refusals."""

import json

import pytest

import klausurwerk
from klausurwerk.files.yamlfile import read_yaml
from support import DATA, write

REFERENCE = json.loads((DATA / "structures.json").read_text("utf-8"))
BEAM = """
nodes: {a: [0, 0], b: [l, 0], c: [2*l, 0]}
members:
  ab: {from: a, to: b, EI: EI%s}
  bc: {from: b, to: c, EI: EI}
supports: %s
loads: [%s]
ask: %s
"""


def solved(tmp_path, text):
    return klausurwerk.solve(write(tmp_path / "s.yaml", text))[0]["results"]


@pytest.mark.parametrize("name", REFERENCE)
def test_reference_results(name):
    """The tolerance is that of the digits printed in the source; closed forms must agree as formulas."""
    path, entry = DATA / "structures" / f"{name}.yaml", REFERENCE[name]
    results, symbols = klausurwerk.solve(path)[0]["results"], list(read_yaml(path).data.get("given", ()))
    for ask, expected in entry["expect"].items():
        if isinstance(expected, str):
            assert klausurwerk.check(results[ask]["exact"], expected, symbols=symbols, rtol=1e-9).verdict == "correct"
        else:
            assert results[ask]["value"] == pytest.approx(expected, rel=entry["rtol"])


def test_symbols_without_values_give_no_number(tmp_path):
    results = solved(tmp_path, BEAM % ("", "{a: {fix: [x, z]}, c: {fix: z}}", "{node: b, Fz: F}", "b.uz"))
    assert results == {"b.uz": {"exact": "F*l^3/(6*EI)", "value": None}}  # F (2l)³/48EI


def test_rigid_members_between_two_pins_share_an_axial_force(tmp_path):
    results = solved(
        tmp_path, BEAM % ("", "{a: {fix: [x, z]}, c: {fix: [x, z]}}", "{node: b, Fx: 10}", "[ab.N@0, bc.N@1]")
    )
    assert [each["value"] for each in results.values()] == [5, -5]


def test_units_in_givens_are_converted(tmp_path):
    given = "given: {l: 150 cm, F: 8000 N, EI: 2e12 Nmm^2}"
    results = solved(tmp_path, given + BEAM % ("", "{a: {fix: [x, z, phi]}}", "{node: c, Fz: F}", "c.uz"))
    assert results["c.uz"]["value"] == pytest.approx(8 * 3**3 / (3 * 2000))


@pytest.mark.parametrize(
    ("hinge", "supports", "message"),
    [
        ("", "{a: {fix: z}, b: {fix: z}, c: {fix: z}}", "can slide in x"),  # passes the counting rule
        (", hinges: [to]", "{a: {fix: [x, z]}, c: {fix: [x, z]}}", "node b can move in z"),  # three hinges in line
        ("", "{a: {fix: [x, z]}, c: {fix: x}}", "can turn about node a"),
    ],
)
def test_a_mechanism_is_named(tmp_path, hinge, supports, message):
    with pytest.raises(klausurwerk.InputError, match=f"s.yaml:6: the structure is a mechanism.*{message}"):
        solved(tmp_path, BEAM % (hinge, supports, "{node: b, Fz: 1}", "a.Rz"))
