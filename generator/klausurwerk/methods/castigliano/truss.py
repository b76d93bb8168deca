"""Castigliano's theorem for trusses: poses the redundant, a deflection, a frequency, or two designs."""

from dataclasses import replace

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Call, Formula, Frac, Sym, multiply
from klausurwerk.algebra.givens import Given
from klausurwerk.algebra.numbers import decimal
from klausurwerk.algebra.symbolic import Expr, expand, fraction, symbol
from klausurwerk.document.tree import Figures, Line, Paragraph
from klausurwerk.drawing.scene import Scene
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.castigliano.energy import Energy, own_load
from klausurwerk.methods.truss.figures import system_figure
from klausurwerk.methods.truss.geometry import show_degree, show_slopes
from klausurwerk.methods.truss.model import as_truss
from klausurwerk.methods.truss.posing import parts_for, release_of, truss_statement, with_choice
from klausurwerk.methods.truss.work import redundant_of, truss_asks
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.fit import MisfitError, displacement_name
from klausurwerk.working.notation import equation, is_rounded
from klausurwerk.working.problem import Answer, Part, Problem
from klausurwerk.working.worksheet import Worksheet


def _with_named_load(truss: Structure) -> Structure:
    """A lone load that is a plain number is called F."""
    if len(truss.node_loads) != 1 or "F" in truss.givens.names:
        return truss
    load = truss.node_loads[0]
    if truss.loads != (load,) or not load.value.is_positive:
        return truss
    givens = truss.givens.adding(Given("F", load.value, "kN"))
    return replace(truss, loads=(replace(load, value=symbol("F")),), givens=givens)


def _reciprocal(sheet: Worksheet, value: Expr) -> Formula:
    """One over the value. A sum with a root stays in the denominator, as a person leaves it."""
    number, rest = sympy.factor_terms(value).as_independent(*value.free_symbols, as_Add=False)
    top, bottom = map(expand, sympy.fraction(sympy.together(number)))
    if not top.is_Add:
        return sheet.formula(sheet.resolve(1 / value))
    return multiply([Frac(arrange(bottom), arrange(top)), arrange(1 / rest)], dotted=True)


def _vibration(sheet: Worksheet, load: Expr, deflection: str, mass: Expr, exact: Expr) -> list[Answer]:
    sheet.heading("vibration")
    sheet.say("spring")
    sheet.define("k", load / symbol(deflection))
    sheet.confirm("k", sheet.values["k"], load / exact)
    flexibility, rule = sheet.resolve(symbol(deflection) / load), Frac(Sym(load.name), Sym(deflection))
    if sheet.numeric:
        numbers = Frac(sheet.given(load), sheet.outcome(deflection, "mm"))
        rounded = is_rounded(sheet.givens.value(sheet.values["k"]), "kN/m")
        stiffness = equation(Sym("k"), rule, numbers, sheet.outcome("k", "kN/m"), rounded=rounded)
    else:
        stiffness = equation(Sym("k"), rule, _reciprocal(sheet, flexibility))
    sheet.show(Line((stiffness,), answer="k"))
    sheet.say("oscillator")
    number, rest = sympy.factor_terms(sheet.givens.reduce(sheet.values["k"] / mass)).as_independent(
        *sheet.values["k"].free_symbols, *mass.free_symbols, as_Add=False
    )
    sheet.define("omega", sympy.sqrt(abs(symbol("k")) / mass), sympy.sqrt(expand(number)) * sympy.sqrt(rest))
    root = Call("sqrt", Frac(Sym("k"), arrange(mass)))
    if sheet.numeric:
        filled = Call("sqrt", Frac(sheet.outcome("k", "N/m"), sheet.given(mass)))
        line = Line((equation(Sym("omega"), root, filled, sheet.outcome("omega", "s^-1"), rounded=True),))
    else:
        rough = multiply([decimal(fraction(sympy.sqrt(number))), Call("sqrt", arrange(rest))])
        line = Line(
            (equation(Sym("omega"), root, Call("sqrt", _reciprocal(sheet, flexibility * mass)), rough, rounded=True),)
        )
    sheet.show(replace(line, answer="omega"))
    return [sheet.answer("k", weight=1, unit="kN/m"), sheet.answer("omega", weight=1, unit="s^-1")]


def _sheet(truss: Structure, brief: Brief) -> Worksheet:
    lengths_are_numbers = not any(length.free_symbols for length in truss.lengths.values())
    return Worksheet(
        "castigliano-truss",
        truss.givens,
        in_plain_numbers=lengths_are_numbers,
        brief=brief,
        shared=("truss-virtual-forces",),
    )


def castigliano_truss_problem(structure: Structure, brief: Brief) -> Problem:
    truss = _with_named_load(as_truss(structure))
    asks, exact = truss_asks(truss, brief.asks), Solution(truss)
    redundant, moves = (
        redundant_of(truss, exact, asks, brief.redundants),
        [ask for ask in asks if ask.quantity in ("ux", "uz")],
    )
    if not (redundant or moves):
        raise MisfitError("there is neither a redundant nor a displacement to find", "ask")
    if brief.mass is not None and not (moves and own_load(truss, moves[0])):
        raise MisfitError("a mass takes the place of the only load, whose displacement must be asked first", "mass")
    sheet = _sheet(truss, brief)
    work = Energy(sheet, truss, redundant, moves)
    released = release_of(truss, redundant, work.name(redundant)) if redundant else {}
    work.state.show_body()
    show_degree(sheet, truss, exact.degree)
    if redundant:
        sheet.say("release", **released)
    if work.dummies:
        sheet.say("dummies", dummies=[(ask, Sym(load.name)) for ask, load in work.dummies.items()])
    show_slopes(sheet, truss)
    work.state.show_reactions()
    work.state.show_bars(with_figures=True)
    sheet.heading("energy")
    work.energy()
    boxes = [sheet.answer(name, weight=2, unit="m") for name in work.coefficients] if work.is_homogeneous else []
    choice = sheet.posing("choice", **released) if redundant else ()
    parts = parts_for(sheet, "energy", boxes, choice=choice, form=work.over_stiffness(work.polynomial))
    if redundant:
        sheet.heading("redundant")
        sheet.say("no_movement", **released)
        work.solve()
        parts += parts_for(
            sheet, "redundant", [sheet.answer("X", weight=2, unit="kN", ask=redundant)], choice=() if boxes else choice
        )
        slopes = [work.slope_name(force, each) for force in work.state.bar_names for each in work.variables]
        parts = with_choice(parts, choice, ["X", *slopes])
    forces = {ask: sheet.values[work.name(ask)] for ask in asks if ask not in moves and ask != redundant}
    work.confirm()
    if forces:
        sheet.heading("final")
        real = dict.fromkeys(work.dummies.values(), 0)
        sheet.show(
            *(
                sheet.result(work.name(ask), sheet.formula(sympy.S(value.xreplace(real))), unit="kN")
                for ask, value in forces.items()
            )
        )
        parts += parts_for(
            sheet, "final", [sheet.answer(work.name(ask), weight=1, unit="kN", ask=ask) for ask in forces]
        )
    for ask in moves:
        sheet.heading("displacement", node=ask.owner)
        sheet.say("differentiate", load=Sym(work.loads[ask].name), dummy=ask in work.dummies, redundant=bool(redundant))
        name = work.displacement(ask)
        sheet.confirm(str(ask), sheet.values[name], exact[ask])
        where = {"name": Sym(name), "node": ask.owner, "direction": ask.direction}
        parts += parts_for(sheet, "displacement", [sheet.answer(name, weight=2, unit="mm", ask=ask)], **where)
    if brief.mass is not None:
        first = moves[0]
        boxes = _vibration(
            sheet, work.loads[first], displacement_name(first.owner, first.direction), brief.mass, exact[first]
        )
        parts += parts_for(
            sheet, "vibration", boxes, node=first.owner, direction=first.direction, mass=arrange(brief.mass)
        )
    return sheet.problem(
        [Figures((system_figure(truss, parts=parts),)), Paragraph(truss_statement(sheet, truss))], parts, truss
    )


def designs_problem(designs: tuple[Structure, Structure], ask: Ask) -> Problem:
    """Two determinate trusses under the same single load: which gives way less?"""
    trusses = dict(zip(("I", "II"), map(as_truss, designs), strict=True))
    sheet, parts, names = _sheet(trusses["I"], Brief()), list[Part](), list[str]()
    figures: list[Scene] = []
    reactions: list[dict[Ask, Expr]] = []
    for mark, truss in trusses.items():
        work = Energy(sheet, truss, None, [ask], mark)
        sheet.heading("design", mark=mark)
        work.state.show_body()
        if not names:
            show_degree(sheet, truss, 0)
        show_slopes(sheet, truss)
        reactions.append({force: work.state.statics.values[force] for force in truss.reactions})
        if names and reactions[0] == reactions[1]:
            sheet.say(
                "same_reactions",
                values=[(Sym(work.name(force)), sheet.formula(reactions[1][force])) for force in truss.reactions],
            )
        else:
            work.state.show_reactions()
        work.state.show_bars(with_figures=not names)
        work.energy(with_formula=not names)
        sheet.say("differentiate", load=Sym(work.loads[ask].name), dummy=False, redundant=False)
        names.append(work.displacement(ask))
        sheet.confirm(f"{ask} of design {mark}", sheet.values[names[-1]], work.confirm()[ask])
        boxes = [
            *(sheet.answer(name, weight=4, unit="m") for name in work.coefficients),
            sheet.answer(names[-1], weight=1, unit="mm", ask=ask if mark == "I" else None),
        ]
        parts += parts_for(
            sheet,
            "design",
            boxes,
            mark=mark,
            form=work.over_stiffness(work.polynomial),
            node=ask.owner,
            direction=ask.direction,
        )
        figures.append(system_figure(truss, sheet.lead("design", mark=mark), 23))
    sheet.heading("comparison")
    ratio = sheet.define("eta", symbol(names[1]) / symbol(names[0]))
    rough = decimal(fraction(ratio))
    sheet.show(
        Line(
            (equation(Sym("eta"), Frac(*map(Sym, reversed(names))), sheet.formula(ratio), rough, rounded=True),),
            answer="eta",
        )
    )
    sheet.say("stiffer", second=bool(ratio < 1))
    parts += parts_for(
        sheet, "comparison", [sheet.answer("eta", weight=1)], names=list(map(Sym, names)), node=ask.owner
    )
    statement = truss_statement(sheet, trusses["I"], sheet.posing("two_designs"))
    return sheet.problem([Figures(tuple(figures)), Paragraph(statement)], parts, trusses["I"])
