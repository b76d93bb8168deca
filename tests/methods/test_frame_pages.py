"""The sheets and solutions of the deformation and force methods read as a lecturer would write them."""

import pytest

from klausurwerk.algebra.evaluate import evaluate
from klausurwerk.algebra.formula import Neg, StandsFor, Sum, Sym
from klausurwerk.algebra.plain import plain
from klausurwerk.document.tree import Figures, Table, lines_of
from klausurwerk.paper.lettering import by_parts
from klausurwerk.sources.problem_file import FixedProblem
from klausurwerk.typeset.lower import lower
from klausurwerk.working.selection import only_parts
from support import DATA, MODES, problems, write

KINDS = ("deformation", "force-method", "braced-frame")
SIGNS = {"M": "gestrichelten Faser", "Q": "Uhrzeigersinn", "N": "Zugkräfte"}
RAFTER = {
    "kind": "structure",
    "given": {"EI": "30000 kNm^2"},
    "nodes": {"a": [0, 0], "b": [4, -3]},
    "members": {"ab": {"from": "a", "to": "b", "EI": "EI"}},
    "supports": {"a": {"fix": ["x", "z"]}, "b": {"fix": ["z"]}},
    "loads": [{"member": "ab", "qz": [10, 10]}, {"member": "ab", "qn": [7, 7]}],
    "ask": ["b.Rz", "a.phi"],
}


def words_of(text):
    return "".join(part for part in text if isinstance(part, str)).replace("\u00a0", " ")


@pytest.mark.parametrize("kind", KINDS)
def test_a_part_alone_has_its_signs_and_its_redundant(kind):
    for problem in problems(kind, "numeric"):
        for number, part in enumerate(problem.parts):
            text = words_of(only_parts(problem, [number]).parts[0].text)
            for answer in part.answers:
                assert SIGNS.get(answer.about.quantity if answer.about else "", "") in text
                assert answer.has_box or SIGNS["M"] in text
                assert not answer.name.startswith("X_") or "statisch Unbestimmte" in text


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("kind", KINDS)
def test_no_checkpoint_is_zero_and_each_has_its_line(kind, mode):
    for problem in problems(kind, mode):
        printed = {line.equations[-1].sides[0] for line in lines_of(problem.solution)}
        for each in problem.checkpoints:
            assert each.answer.exact != 0
            assert Sym(each.answer.name) in printed


@pytest.mark.parametrize("kind", KINDS)
def test_a_balance_starts_with_a_plus(kind):
    for problem in problems(kind, "numeric"):
        for line in (line for line in lines_of(problem.solution) if line.lead and len(line.equations) > 1):
            total = line.equations[0].sides[0]
            assert not isinstance(total.terms[0] if isinstance(total, Sum) else total, Neg)


@pytest.mark.parametrize("kind", ["force-method", "braced-frame"])
def test_each_term_of_a_delta_value_names_its_member(kind):
    for problem in problems(kind, "numeric"):
        rows = [row for block in problem.solution if isinstance(block, Table) for row in block.rows]
        for answer in (each for each in problem.parts[0].answers if each.exact != 0):
            places = [words_of(row[1]) for row in rows if row[0] == Sym(answer.name)]
            leads = [line.lead for line in lines_of(problem.solution) if line.lead]  # where a table is too wide
            assert all(places) if places else any(repr(lower(Sym(answer.name))) in repr(lead) for lead in leads)


def test_the_free_body_goes_with_the_reactions_and_the_diagram_under_its_own_letter():
    for problem in problems("deformation", "numeric"):
        reactions, diagram, *_ = by_parts(problem.solution, problem.parts)
        assert words_of(diagram.title) == "Momentenlinie"
        for part in (reactions, diagram):
            assert [len(block.scenes) for block in part.blocks if isinstance(block, Figures)] == [1]


def test_loads_on_an_inclined_member_are_resolved(tmp_path):
    problem = FixedProblem(write(tmp_path / "rafter.yaml", RAFTER)).problem()
    sides = [plain(side) for line in lines_of(problem.solution) for each in line.equations for side in each.sides]
    assert "10*0.8 + 7" in sides
    assert any("7*3*1.5" in side and "7*4*2" in side for side in sides)


def test_the_braced_frame_has_one_word_for_its_primary_system():
    for problem in problems("braced-frame", "numeric"):
        texts = [part.text for part in problem.parts]
        texts += [text for each in problem.checkpoints for text in (each.words, *each.notes)]
        assert not any("Hauptsystem" in words_of(text) for text in texts)


@pytest.mark.parametrize(
    ("load", "largest"), [([10, 10], 45), ([0, 12], 27.713), ([12, 0], 27.713), ([6, 12], 40.623), ([-12, 12], 6.928)]
)
def test_an_extreme_is_derived_under_each_line_load(load, largest, tmp_path):
    beam = RAFTER | {"nodes": {"a": [0, 0], "b": [6, 0]}, "loads": [{"member": "ab", "qz": load}]}
    problem = FixedProblem(write(tmp_path / "beam.yaml", beam)).problem()
    chains = [line.equations[0].sides for line in lines_of(problem.solution)]
    found = [sides for sides in chains if isinstance(sides[0], StandsFor) and sides[0].shown == Sym("M_max")]
    assert len(found) == 1
    assert [float(evaluate(side, {}).value) for side in found[0][-2:]] == pytest.approx([largest] * 2, rel=1e-3)


def test_a_hinged_clamp_has_no_equation_of_its_own(tmp_path):
    supports = {"a": {"fix": ["x", "z", "phi"]}, "b": {"fix": ["z"]}}
    beam = RAFTER | {"nodes": {"a": [0, 0], "b": [6, 0]}, "supports": supports, "ask": ["b.phi"]}
    problem = FixedProblem(write(tmp_path / "beam.yaml", beam)).problem()
    printed = {line.equations[-1].sides[0] for line in lines_of(problem.solution)}
    assert Sym("X_1") in printed
    assert Sym("M_R_a__1") not in printed


def test_a_rotational_spring_is_set_free_without_a_hinge(tmp_path):
    model = (DATA / "structures" / "rotational-springs.yaml").read_text("utf-8").replace("ab.M@0, bc.M@1", "a.Rz")
    problem = FixedProblem(write(tmp_path / "own.yaml", model)).problem("force-method")
    text = words_of(problem.parts[0].text)
    assert text.count("Lagermoment ") == 2 and "Feder zählt mit" in text
