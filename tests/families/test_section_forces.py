"""The template section-forces, and how a student's own equilibrium is marked."""

import numpy as np
import pytest

from support import MODES, built, drafts, graded, problems, verdicts, write

# 4 kN/m on A–B (6 m), a roller in B, and 10 kN at 2 m beyond it that press at 30° to the axis
OVERHANG = {
    "nodes": {"A": [0, 0], "B": [6, 0], "C": [8, 0]},
    "members": {"AB": {"from": "A", "to": "B"}, "BC": {"from": "B", "to": "C"}},
    "supports": {"A": {"fix": ["x", "z"]}, "B": {"fix": ["z"]}},
    "loads": [{"member": "AB", "qz": 4}, {"node": "C", "F": 10, "angle": "210°"}],
    "ask": ["A.Rz", "AB.N(x)", "AB.Q(x)", "AB.M(x)", "BC.M(x)", "AB.x_max", "AB.M_max"],
    "method": "section-forces",
}


@pytest.mark.parametrize("mode", MODES)
def test_it_has_many_layouts(mode):
    layouts = {each.layout for each in drafts("section-forces", {}, mode, 30)}
    assert len(layouts) >= 12 and len({each.split("/")[0] for each in layouts}) >= 4


@pytest.mark.parametrize("mode", MODES)
def test_the_largest_moment_is_that_of_the_whole_structure(mode):
    for problem in problems("section-forces", mode):
        sample, structure = problem.givens.sample, problem.structure
        moments = [each for name, each in problem.functions.items() if name.startswith("M")]
        lines = (
            float(sample(moment.subs(x, share * length)))
            for (x, moment), length in zip(moments, structure.lengths.values(), strict=True)
            for share in np.linspace(0, 1, 41)
        )
        assert max(lines, key=abs) == pytest.approx(float(sample(problem.values["M_max"])), rel=2e-3)
        assert problem.checkpoints and all(each.exact != 0 for each in problem.answers)


def test_a_wrong_reaction_is_followed_through(tmp_path):
    write(tmp_path / "beam.yaml", OVERHANG)
    (variant,) = built(tmp_path, ["beam.yaml"], format=2, variants=1, checkpoints=False)["variants"]
    ids = [each["id"] for each in variant["problems"][0]["fields"] if each["kind"] != "manual"]

    def script(left):
        """As a student writes it who has found that reaction."""
        texts = [f"{left:.4g}", "-8,66", f"{left:.4g} - 4x", f"{left:.4g} x1 - 2 x1^2", "-5(2 - x_2)"]
        texts += [f"{left / 4:.4g}", f"{left**2 / 8:.4g}"]
        return {"variant": variant["id"]} | {id: text.replace(".", ",") for id, text in zip(ids, texts, strict=True)}

    right, slipped = (graded(tmp_path, [script(left)])[0] for left in (12 - 10 / 6, 12 + 10 / 6))
    assert [verdicts(right)[id] for id in ids] == ["correct"] * 7
    followed = ["wrong", "correct", "follow_through", "follow_through", "correct", "follow_through", "follow_through"]
    assert [verdicts(slipped)[id] for id in ids] == followed
