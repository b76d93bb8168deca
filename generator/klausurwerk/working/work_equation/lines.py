"""Prints the work equation: in general terms, and with its numbers."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from klausurwerk.algebra.formula import (
    ONE,
    ZERO,
    Formula,
    Frac,
    Integral,
    Neg,
    Power,
    Product,
    Series,
    StandsFor,
    Sum,
    Sym,
    add,
    integer,
    multiply,
    negate,
)
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.document.tree import Line, Paragraph
from klausurwerk.document.wording import Wording
from klausurwerk.mechanics.course_loads import projected_length
from klausurwerk.mechanics.loads import LineLoad
from klausurwerk.working.asking import between, title_of
from klausurwerk.working.frame.naming import bars_of
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import equation
from klausurwerk.working.runs import LoadShape, Run
from klausurwerk.working.statics.bodies import local_axes
from klausurwerk.working.statics.state import State
from klausurwerk.working.work_equation.power_shapes import PowerShape
from klausurwerk.working.work_equation.terms import ELASTIC, Work, pair

_LOADS = Wording("solutions/loads.j2")
_RISES = {"parabola": "q l^2/8", "cubic": "q l^2/16", "peak": "F l_1 l_2/l"}


def weighted(sheet: FrameSheet, weight: Expr, formula: Formula) -> Formula:
    factor = sheet.formula(weight)
    if factor == ONE or formula == ONE:
        return formula if factor == ONE else factor
    if isinstance(formula, Neg):
        return negate(weighted(sheet, weight, formula.operand))
    if isinstance(formula, Product) and formula.dotted:
        return Product((factor, *formula.factors), dotted=True)
    return sheet.product(factor, formula)


def written(sheet: FrameSheet, terms: Sequence[Work]) -> Formula:
    """The sum with its numbers. A factor in symbols, or a thermal strain, is pulled out of the terms that share it."""
    parts = []
    for (weight, strain), alike in groupby(terms, key=lambda term: (term.weight, term.strain)):
        group = list(alike)
        formulas = [term.formula for term in group]
        if strain and len(group) > 1:
            formulas = [multiply([*strain, add(term.area for term in group)], dotted=True)]
        pulled = [Sum(tuple(formulas))] if weight.free_symbols and len(formulas) > 1 else formulas
        parts += [weighted(sheet, weight, formula) for formula in pulled]
    return add(parts)


def _general(real: State, virtual: State, terms: Sequence[Work], *, scaled: bool = True) -> Formula:
    """The integral or sum for terms of one kind: if `scaled`, times the reference stiffness."""
    sheet, kind, members = virtual.sheet, terms[0].kind, virtual.sheet.structure.members
    reference = [Sym(sheet.reference_name)] if sheet.reference_name and scaled else []
    in_bars = all(
        members[name].bar for name in members if between(sheet.structure, name) in {term.place for term in terms}
    )
    letter = {"bending": "M", "gradient": "M", "spring": "R", "settlement": "R"}.get(kind, "S" if in_bars else "N")
    ours, theirs = (Sym(state.mark.on(letter)) for state in (real, virtual))
    if kind not in ELASTIC:
        factors = {"warming": "alpha_T T_0 l", "gradient": "alpha_T (DeltaT/h)", "settlement": "s"}[kind]
        body = multiply([theirs, notation(factors)])
        scale = reference if terms[0].weight != 1 else []
        return multiply([*scale, Integral(body) if kind == "gradient" else Series(body)])
    over = {"bending": "EI", "axial": "EA", "spring": "k"}[kind]
    ratio = [Frac(multiply(reference), Sym(over))]
    if reference and over == sheet.stiffness:
        ratio = [Frac(Sym(f"{over[1]}_c"), Sym(over[1]))] if any(term.weight != 1 for term in terms) else []
    body = multiply([*ratio, *pair(ours, theirs), *([Sym("l")] if letter == "S" else [])])
    return Integral(body) if letter in "MN" else Series(body)


def general(real: State, virtual: State, terms: Sequence[Work]) -> Formula:
    """The work equation in general terms, with only the kinds of work that occur."""
    parts: list[Formula] = []
    for kind in dict.fromkeys(term.kind for term in terms):
        found = [term for term in terms if term.kind == kind]
        shown, value = _general(real, virtual, found), written(real.sheet, found)
        parts.append(negate(StandsFor(shown, negate(value))) if kind == "settlement" else StandsFor(shown, value))
    return add(parts)


def lone_term(real: State, virtual: State, term: Work) -> list[Formula]:
    """The work equation of a single elastic term over its own stiffness: in general terms, and with its numbers."""
    sheet = real.sheet
    filled = multiply([Frac(ONE, sheet.number(sheet.reference / term.weight)), term.formula], dotted=True)
    return [StandsFor(_general(real, virtual, [term], scaled=False), filled), filled]


def across_lines(sheet: FrameSheet, run: Run) -> Iterator[Line]:
    """The load across an inclined member, from the loads along the axes. One that varies gets a line for each end."""
    structure, member = sheet.structure, run.members[0]
    loads = [load for load in structure.line_loads if load.member == member]
    if (
        0 in structure.span(member)
        or all(load.direction == "n" for load in loads)
        or not sheet.first(("across", member))
    ):
        return
    share = dict(zip("xz", local_axes(structure, member)[1], strict=True)) | {"n": 1}

    def part(load: LineLoad, side: int) -> Formula:
        value, factor = (load.start, load.end)[side], share[load.direction]
        if not load.from_projection:
            return sheet.product(value, factor)
        cosine = projected_length(structure, member, load.direction) / structure.lengths[member]
        return sheet.product(value * factor / cosine**2, Power(sheet.number(cosine), integer(2)))

    sums = (add(part(load, side) for load in loads) for side in (0, 1))
    for total_load, side in {each: side for side, each in enumerate(sums) if each != ZERO}.items():
        value = sheet.resolve(structure.line_load(member, side)[1])
        chained = equation(
            StandsFor(Sym("q_n"), total_load), total_load, sheet.formula(value), rounded=sheet.is_rounded(value)
        )
        yield Line((chained,), sheet.lead("across", place=between(structure, member)))


def show_rises(sheet: FrameSheet, load_shapes: Iterable[tuple[Run, LoadShape | PowerShape]]) -> None:
    """Where the ordinates come from that a diagram does not show."""
    lines, powers = list[Line](), list[tuple[Run, PowerShape]]()
    for run, load_shape in filter(sheet.first, load_shapes):
        if isinstance(load_shape, PowerShape):
            powers.append((run, load_shape))
            continue
        length, number = sheet.formula(run.length), sheet.number
        lines += across_lines(sheet, run) if load_shape.kind != "peak" else ()
        if load_shape.kind == "peak":
            arms = (load_shape.at * run.length, (1 - load_shape.at) * run.length)
            rise = Frac(multiply(map(number, (load_shape.load, *arms)), dotted=True), length)
        else:
            top = multiply([number(load_shape.load), Power(length, integer(2))], dotted=True)
            rise = Frac(top, integer(8 if load_shape.kind == "parabola" else 16))
        chained = equation(
            StandsFor(Sym("M_f" if "f" in sheet.givens.names else "f"), rise),
            *([StandsFor(notation(_RISES[load_shape.kind]), rise)] if sheet.in_plain_numbers else []),
            rise,
            sheet.formula(load_shape.rise),
            rounded=sheet.is_rounded(load_shape.rise),
        )
        lines.append(Line((chained,), sheet.lead("rise", kind=load_shape.kind, place=run.label)))
    if lines and sheet.first("rises"):
        sheet.say("rises", letter=Sym("M_f" if "f" in sheet.givens.names else "f"))
    sheet.show(*lines)
    for run, shape in powers:
        _show_power(sheet, run, shape)


def _show_power(sheet: FrameSheet, run: Run, shape: PowerShape) -> None:
    letter = Sym("M_f" if "f" in sheet.givens.names else "f")
    load = multiply([sheet.number(shape.load), Power(Sym("xi"), integer(shape.power))], dotted=True)
    moment = multiply([letter, notation(f"xi - xi^{shape.power + 2}")])
    weights = [sheet.symbolic(weight) for weight in shape.weights]
    sheet.blocks.append(Paragraph(_LOADS("power", place=run.label, load=load, moment=moment, weights=weights)))
    top = multiply([sheet.number(shape.load), Power(sheet.formula(run.length), integer(2))], dotted=True)
    rise = Frac(top, integer((shape.power + 1) * (shape.power + 2)))
    sides = StandsFor(letter, rise), rise, sheet.formula(shape.rise)
    sheet.show(Line((equation(*sides, rounded=sheet.is_rounded(shape.rise)),)))


def show_weights(sheet: FrameSheet, terms: Iterable[Work]) -> None:
    """The ratios of stiffnesses that stand in front of the terms of bars and springs."""
    lines = []
    for term in terms:
        below = {"axial": "EA", "spring": "k"}.get(term.kind, sheet.stiffness)
        if (
            sheet.reference_name
            and not term.weight.has(sheet.posed_reference)
            and below != sheet.stiffness
            and sheet.first((below, term.weight))
        ):
            ratio = Frac(sheet.formula(sheet.reference), sheet.formula(sheet.reference / term.weight))
            named = StandsFor(Frac(Sym(sheet.reference_name), Sym(below)), ratio)
            chained = equation(
                named,
                *([ratio] if sheet.in_plain_numbers else []),
                sheet.formula(term.weight),
                rounded=sheet.is_rounded(term.weight),
            )
            lines.append(
                Line((chained,), sheet.lead("weight", kind=term.kind, place=bar_number(sheet, term) or term.place))
            )
    sheet.show(*lines)


def bar_number(sheet: FrameSheet, term: Work) -> str:
    """The number of the bar that a term belongs to, if it belongs to one."""
    structure = sheet.structure
    return next((title_of(structure, bar) for bar in bars_of(structure) if between(structure, bar) == term.place), "")
