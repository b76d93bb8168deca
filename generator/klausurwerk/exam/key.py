"""Writes a problem's entry in the key: all that grading needs, as plain text and numbers."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from klausurwerk.algebra.arrange import arrange, as_text
from klausurwerk.algebra.assumptions import as_inequality
from klausurwerk.algebra.evaluate import unit_value
from klausurwerk.algebra.floats import Approximation, seeded
from klausurwerk.algebra.givens import Givens, unit_size
from klausurwerk.algebra.numbers import json_number
from klausurwerk.algebra.plain import plain
from klausurwerk.algebra.symbolic import Expr, expand, fraction
from klausurwerk.grading.key import exact_points
from klausurwerk.mechanics.member_asks import END_FORCES
from klausurwerk.paper.marking import criteria_of, steps_with_points
from klausurwerk.paper.scoring import Field, Task
from klausurwerk.problem_files.structure_model import as_model
from klausurwerk.stepgraph.graph import MarkingStep
from klausurwerk.working.problem import Answer, Case, Problem, Route


def _route(route: Route, ids: dict[str, str]) -> dict[str, Any]:
    uses = {
        name: {"field": ids[use.answer]} | ({} if use.place is None else {"at": as_text(use.place), "order": use.order})
        for name, use in route.uses.items()
    }
    return {"formula": as_text(route.formula), "uses": uses}


def _case(case: Case, ids: dict[str, str]) -> dict[str, Any]:
    after = {"after": [ids[case.after[0]], case.after[1]]} if case.after else {}
    return _route(case.route, ids) | after | ({"option": case.option} if case.option else {})


def _scale(problem: Problem, answer: Answer) -> Expr:
    """For an answer that is zero: the largest other answer or given of its dimension, in kN, m and K."""
    dimension = unit_value(answer.unit).dimension
    sizes = [problem.number(other) for other in problem.answers if unit_value(other.unit).dimension == dimension]
    if not any(sizes):
        loads = (item for item in problem.givens.items if item.name not in ("E", "EA", "EI"))
        sizes = [item.value for item in loads if item.unit and unit_value(item.unit).dimension == dimension]
    return max((abs(size) for size in sizes if size is not None), default=0 * unit_size(answer.unit))


def _is_hinge_force(answer: Answer) -> bool:
    return answer.of_member is not None and answer.of_member.quantity in END_FORCES


def _ask(problem: Problem, answer: Answer) -> dict[str, str | None]:
    """The quantity of the structure, counted along the axes, that the field equals or is minus of."""
    if answer.ask is None:
        return {"ask": str(answer.of_member) if _is_hinge_force(answer) else None}
    negated = answer.negated or (problem.structure is not None and problem.structure.sense(answer.ask) < 0)
    return {"ask": None, "ask_negated": str(answer.ask)} if negated else {"ask": str(answer.ask)}


def _for_steps(task: Task, field: Field) -> dict[str, Any]:
    """What marking by steps needs to know of a field."""
    answer, workload = field.answer, task.workload
    entry: dict[str, Any] = {}
    if field.is_checkpoint:
        results = {
            each.answer.name: each.id
            for each in task.fields
            if each.answer.exact is not None and not each.is_checkpoint
        }
        later = workload.leads_to(answer.name, list(results)) if workload else []
        entry["leads_to"] = [results[name] for name in later or results]
    if workload and answer.exact is not None:
        entry["steps"] = list(workload.readings[answer.name])
        entry |= {"quantity": about.quantity} if (about := answer.about or answer.ask or answer.of_member) else {}
    if workload and (criteria := criteria_of(field)):
        entry["criteria"] = [{"text": text, "points": json_number(points)} for text, points in criteria]
    return entry


def _step(step: MarkingStep) -> list[Any]:
    """Its entries in their order, without the empty ones at the end."""
    entries = list(step._replace(slips=[(kind, float(f"{factor:.10g}")) for kind, factor in step.slips]))
    while len(entries) > 2 and not entries[-1]:
        entries.pop()
    return entries


def _field(task: Task, field: Field) -> dict[str, Any]:
    answer, problem = field.answer, task.problem
    entry: dict[str, Any] = {
        "id": field.id,
        "points": json_number(field.points),
        "kind": "manual",
        "value": None,
        "unit": "",
        "exact": None,
    }
    entry |= _ask(problem, answer) | _for_steps(task, field)
    ids = {other.answer.name: other.id for other in task.fields if not other.is_checkpoint}
    routes = (*answer.routes, *(case.route for case in answer.cases))
    used = {use.answer for route in routes for use in route.uses.values()}
    used |= {case.after[0] for case in answer.cases if case.after}
    entry["depends_on"] = [id for name, id in ids.items() if name in used]
    entry |= {"cases": [_case(case, ids) for case in answer.cases]} if answer.cases else {}
    if choice := answer.choice:
        return entry | {"kind": "choice", "exact": choice.right, "options": list(choice.options)}
    if answer.exact is None or answer.label is None:
        return entry
    entry["label"] = plain(answer.label)
    number = problem.number(answer)
    if number is None:
        entry |= {"kind": "formula", "exact": as_text(answer.exact)}
        entry |= {"variable": answer.variable} if answer.variable else {}
        entry |= {"period": float(answer.period)} if answer.period else {}
    else:
        size = unit_size(answer.unit)
        entry |= {
            "kind": "number",
            "value": float(fraction(number / size)),
            "unit": answer.unit,
            "exact": as_text(expand(number / size)),
        }
        entry |= {"formula": as_text(answer.exact)} if answer.exact.free_symbols else {}
        entry |= {"period": float(answer.period / size)} if answer.period else {}
        entry |= {"scale": float(_scale(problem, answer) / size)} if number == 0 else {}
    return entry | {"routes": [_route(route, ids) for route in answer.routes]}


def _samples(givens: Givens) -> dict[str, list[float]]:
    """For each symbol of the assumptions, its values at the points where grading compares formulas."""
    samples = {}
    for free, value in givens.parametric.items():
        points = {parameter.name: seeded(parameter.name) for parameter in value.free_symbols}
        samples[free.name] = [float(f"{each:.10g}") for each in Approximation(arrange(value)).value(points)]
    return samples


def problem_entry(task: Task, template: str, layout: str) -> dict[str, Any]:
    problem = task.problem
    givens = {item.name: item.value if item.relation is None else item.relation for item in problem.givens.items}
    entry: dict[str, Any] = {
        "template": template,
        "layout": layout,
        "title": problem.title,
        "mode": "numeric" if problem.givens.numeric else "symbolic",
        "points": json_number(task.points),
        "givens": {name: None if value is None else as_text(value) for name, value in givens.items()},
    }
    if problem.givens.assumptions:
        entry["assumptions"] = list(map(as_inequality, problem.givens.assumptions))
        entry["samples"] = _samples(problem.givens)
    if problem.structure is not None and problem.givens.numeric:
        asks = (each.ask or (each.of_member if _is_hinge_force(each) else None) for each in problem.answers)
        entry["model"] = as_model(problem.structure, list(filter(None, asks)))
    if problem.order:
        ids = {field.answer.name: field.id for field in task.fields if not field.is_checkpoint}
        entry["order"] = [ids[name] for name in problem.order]
    if task.workload:
        entry["steps"] = list(map(_step, steps_with_points(task)))
    return entry | {"fields": [_field(task, field) for field in task.fields]}


def joined_entry(title: str, entries: Sequence[dict[str, Any]]) -> dict[str, Any]:
    """The entry of a problem that is made of several. Each of its `parts` keeps its givens, and names its fields."""
    if len(entries) == 1:
        return entries[0]
    return {
        "template": "+".join(entry["template"] for entry in entries),
        "layout": "/".join(entry["layout"] for entry in entries),
        "title": title,
        "mode": "numeric" if all(entry["mode"] == "numeric" for entry in entries) else "symbolic",
        "points": json_number(sum((exact_points(entry["points"]) for entry in entries), Fraction(0))),
        "givens": {},
        "parts": [entry | {"fields": [field["id"] for field in entry["fields"]]} for entry in entries],
        "fields": [field for entry in entries for field in entry["fields"]],
    }
