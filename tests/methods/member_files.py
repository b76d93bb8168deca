"""Structure files that ask about their members, for the tests of those asks."""

import sympy
from test_worked_problems import CHECKS

from klausurwerk.algebra.symbolic import symbol
from klausurwerk.mechanics.member_asks import MemberAsk
from klausurwerk.paper.workload import workload_of
from klausurwerk.sources.problem_file import FixedProblem
from support import write

PIN, ROLLER, CLAMP = {"fix": ["x", "z"]}, {"fix": ["z"]}, {"fix": ["x", "z", "phi"]}


def beam(loads, ask, *, a=PIN, b=ROLLER, **more):
    """One member of length l and stiffness EI."""
    return {
        "given": {"q": None, "l": None, "EI": None},
        "nodes": {"a": [0, 0], "b": ["l", 0]},
        "members": {"ab": {"from": "a", "to": "b", "EI": "EI"}},
        "supports": {"a": a} | ({"b": b} if b else {}),
        "loads": [{"member": "ab"} | each for each in loads],
        "ask": ask,
    } | more


def worked(folder, model, method=None, **options):
    """The problem of the file, which has passed all that is checked of a worked problem."""
    problem = FixedProblem(write(folder / "file.json", model)).problem(method, **options)
    for check in CHECKS:
        check(problem)
    assert workload_of(problem), "its steps do not give its answers"
    return problem


def boxes(problem, text):
    """The values of the boxes for an ask, with x for their coordinate."""
    own = [each for each in problem.answers if each.of_member == MemberAsk.read(text)]
    return [each.exact.xreplace({symbol(each.variable or "x"): symbol("x")}) for each in own]


def expression(text):
    return sympy.S(text.replace("^", "**"), locals={name: symbol(name) for name in ("EI", "EA", "E", "A")})
