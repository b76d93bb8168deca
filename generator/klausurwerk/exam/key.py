"""Writes a problem's entry in the key: all that grading needs, as plain text and numbers."""

from typing import Any

from klausurwerk.algebra.arrange import as_text
from klausurwerk.algebra.evaluate import unit_value
from klausurwerk.algebra.givens import unit_size
from klausurwerk.algebra.numbers import json_number
from klausurwerk.algebra.plain import plain
from klausurwerk.algebra.symbolic import Expr, expand, fraction
from klausurwerk.exam.scoring import Field, Task
from klausurwerk.files.structure_model import as_model
from klausurwerk.methods.problem import Answer, Problem, Route


def _route(route: Route, ids: dict[str, str]) -> dict[str, Any]:
    uses = {
        name: {"field": ids[use.answer]} | ({} if use.place is None else {"at": as_text(use.place), "order": use.order})
        for name, use in route.uses.items()
    }
    return {"formula": as_text(route.formula), "uses": uses}


def _scale(problem: Problem, answer: Answer) -> Expr:
    """For an answer that is zero: the largest other answer or given of its dimension, in kN, m and K."""
    dimension = unit_value(answer.unit).dimension
    sizes = [problem.number(other) for other in problem.answers if unit_value(other.unit).dimension == dimension]
    if not any(sizes):
        loads = (item for item in problem.givens.items if item.name not in ("E", "EA", "EI"))
        sizes = [item.value for item in loads if item.unit and unit_value(item.unit).dimension == dimension]
    return max((abs(size) for size in sizes if size is not None), default=0 * unit_size(answer.unit))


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
    entry |= {"ask": None if answer.ask is None else str(answer.ask), "depends_on": []}
    if answer.exact is None or answer.label is None:
        return entry
    ids = {other.answer.name: other.id for other in task.fields}
    used = {use.answer for route in answer.routes for use in route.uses.values()}
    entry |= {"label": plain(answer.label), "depends_on": [id for name, id in ids.items() if name in used]}
    number = problem.number(answer)
    if number is None:
        entry |= {"kind": "formula", "exact": as_text(answer.exact)} | (
            {"variable": answer.variable} if answer.variable else {}
        )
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
    if problem.structure is not None and problem.givens.numeric:
        entry["model"] = as_model(problem.structure, [answer.ask for answer in problem.answers if answer.ask])
    return entry | {"fields": [_field(task, field) for field in task.fields]}
