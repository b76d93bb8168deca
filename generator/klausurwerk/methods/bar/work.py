"""Poses a heated bar and works it from u' = N/EA + α ΔT, with boundary and transition conditions."""

from dataclasses import dataclass, replace
from itertools import pairwise

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import ZERO, At, Formula, Frac, Neg, Sym, add, multiply
from klausurwerk.algebra.numbers import DIGITS
from klausurwerk.algebra.symbolic import Expr, integral, symbol
from klausurwerk.document.tree import Figures, Line, Paragraph
from klausurwerk.mechanics.bar import Bar, Stretch
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.bar import figures
from klausurwerk.methods.bar.figures import UNITS
from klausurwerk.methods.bar.superposition import free_elongation, over, show_superposition, slips_in_sums
from klausurwerk.methods.bar.tracing import traced_bar
from klausurwerk.working.conditions import Condition, eliminate, show_elimination, state_conditions
from klausurwerk.working.notation import equation, is_rounded, quantity, roman
from klausurwerk.working.problem import Answer, Part, Problem
from klausurwerk.working.worksheet import Worksheet, sketch

X, REACTION = symbol("x"), symbol("B_x")
_Side = tuple[Formula, Expr]  # of a condition: as it is written, and with the general solution put in


@dataclass(frozen=True)
class _Range:
    """A stretch in its place. `general` is u(x) in the reaction and `constant`."""

    stretch: Stretch
    numeral: str
    span: tuple[Expr, Expr]
    heat: Expr
    constant: Expr

    @property
    def strain(self) -> Expr:
        return sympy.expand(-REACTION / (self.stretch.E * self.stretch.A) + self.stretch.alpha * self.heat)

    @property
    def general(self) -> Expr:
        return integral(self.strain, X) + self.constant

    @property
    def middle(self) -> Expr:
        return sum(self.span) / 2

    def name(self, letter: str) -> str:
        return f"{letter}_{self.numeral}"

    def at(self, letter: str, place: Expr = X, order: int = 0) -> Formula:
        return At(self.name(letter), order, arrange(place))


def _ranges(bar: Bar) -> list[_Range]:
    ranges = []
    for index, stretch in enumerate(bar.stretches):
        start, end = bar.places[index : index + 2]
        heat = bar.givens.reduce(stretch.heat_at((X - start) / stretch.length))
        ranges.append(_Range(stretch, roman(index), (start, end), heat, symbol(f"C_{index + 1}")))
    return ranges


def _equilibrium(sheet: Worksheet, bar: Bar) -> None:
    if bar.gap is not None:
        sheet.heading("gap")
        sheet.say("free")
        sheet.show(free_elongation(sheet, bar))
        sheet.define("gap", bar.gap)
        sheet.say("closes", closes=bar.closes, gap=arrange(bar.gap), size=sheet.outcome("gap", "mm"))
    sheet.heading("equilibrium")
    sheet.say("constant_force")
    sheet.draw(figures.free_body_figure())
    sheet.show(Line((equation("B_x + N", ZERO), equation("N", "-B_x")), lead=sheet.lead("sum_x")))


def _integrate(sheet: Worksheet, ranges: list[_Range]) -> None:
    sheet.heading("equation")
    sheet.say("plan")
    for each in ranges:
        sheet.define_function(each.name("DeltaT"), X, each.heat)
        start, end = map(arrange, each.span)
        heat = sheet.formula(each.heat, pulled=True) if each.stretch.heated else None
        sheet.say("range", numeral=each.numeral, start=start, end=end, label=each.at("DeltaT"), heat=heat)
        elastic, thermal = -REACTION / (each.stretch.E * each.stretch.A), each.stretch.alpha * each.heat
        slope, shift = (
            [sheet.formula(sheet.givens.reduce(part), pulled=True) for part in map(sympy.expand, parts)]
            for parts in ((elastic, thermal), (elastic * X, integral(sympy.expand(thermal), X), each.constant))
        )
        sheet.show(Line((equation(each.at("u", order=1), add(slope)), equation(each.at("u"), add(shift)))))


def _conditions(sheet: Worksheet, bar: Bar, traced: Bar) -> list[Condition]:
    """From left to right. The last one determines the force."""
    conditions, closes = [], bar.closes is not False
    for (kind, node, left, right), twin in zip(_demands(bar, closes), _demands(traced, closes), strict=True):
        reason, sides = sheet.wording.plain("reason", kind=kind, node=node), map(bar.givens.reduce, (left[1], right[1]))
        residual = twin[2][1] - twin[3][1]
        if node == "C" and closes:
            residual += slips_in_sums(sheet, bar, traced)
        conditions.append(
            Condition(reason, (left[0], right[0]), next(sides), next(sides), residual, node == "C" and closes)
        )
    return conditions


def _demands(bar: Bar, closes: bool) -> list[tuple[str, str, _Side, _Side]]:
    """For each condition its kind, its node and its two sides."""
    ranges = _ranges(bar)

    def shift(each: _Range, side: int) -> _Side:
        return each.at("u", each.span[side]), each.general.xreplace({X: each.span[side]})

    conditions: list[tuple[str, str, _Side, _Side]] = [("wall", "B", shift(ranges[0], 0), (ZERO, 0))]
    for node, before, after in zip(bar.nodes[1:], ranges, ranges[1:], strict=False):
        conditions.append(("joint", node, shift(before, 1), shift(after, 0)))
    if not closes:
        return [*conditions, ("free", "C", (Sym("N"), -REACTION), (ZERO, 0))]
    end: _Side
    if bar.spring is not None:
        kind, end = "spring", (Neg(over(Sym("N"), bar.spring)), REACTION / bar.spring)
    else:
        kind, end = ("wall", (ZERO, 0)) if bar.gap is None else ("gap", (arrange(bar.gap), bar.gap))
    return [*conditions, (kind, "C", shift(ranges[-1], 1), end)]


def _filled_over(sheet: Worksheet, top: Formula, bottom: Expr, unit: str) -> Formula:
    """The quotient as `over` writes it, with the value of `bottom` put in, in that unit."""
    above, below = sympy.fraction(bottom)
    factor, size = above.as_coeff_Mul() if above.free_symbols else (sympy.S.One, above)
    return Frac(
        multiply([arrange(below), top], dotted=True),
        multiply([arrange(factor), sheet.measure(size, unit)], dotted=True),
    )


def _with_numbers(sheet: Worksheet, name: str, label: Formula, rule: Formula, filled: Formula, unit: str) -> Line:
    """label = rule = result. A numeric problem has the `filled` rule in between."""
    if not sheet.numeric:
        return sheet.result(name, rule, unit=unit, label=label)
    value = sheet.givens.value(sheet.values[name])
    steps = [filled] if value != 0 else []
    chain = equation(label, rule, *steps, sheet.outcome(name, unit), rounded=value != 0 and is_rounded(value, unit))
    return Line((chain,), answer=name)


def _stresses(sheet: Worksheet, ranges: list[_Range]) -> list[Answer]:
    sheet.heading("stress")
    sheet.say("stress_is_constant")
    # With a spare digit, the stresses follow from the printed force.
    force = quantity(sheet.givens.value(sheet.values["N"]), "kN", DIGITS + 1) if sheet.numeric else Sym("N")
    for each in ranges:
        name, area = each.name("sigma"), each.stretch.A
        sheet.define(name, -REACTION / area)
        filled = _filled_over(sheet, force, area, "mm^2")
        sheet.show(_with_numbers(sheet, name, Sym(name), over(Sym("N"), area), filled, UNITS["sigma"]))
    return [sheet.answer(each.name("sigma"), weight=1, unit=UNITS["sigma"]) for each in ranges]


def _strain(sheet: Worksheet, each: _Range) -> Answer:
    """Prints the strain of a stretch: the function, or in a numeric problem its value in the middle."""
    name, stress, stretch = each.name("epsilon"), each.name("sigma"), each.stretch
    function = sheet.define_function(name, X, symbol(stress) / stretch.E + stretch.alpha * each.heat)
    terms = [over(Sym(stress), stretch.E)]
    if stretch.heated:
        terms.append(multiply([arrange(stretch.alpha), each.at("DeltaT", each.middle if sheet.numeric else X)]))
    if not sheet.numeric:
        sheet.show(Line((equation(each.at("epsilon"), add(terms), sheet.formula(function, pulled=True)),), answer=name))
        return sheet.answer(name, weight=1)
    sheet.define(f"{name}_m", sheet.at(name, each.middle))
    filled = [_filled_over(sheet, sheet.outcome(stress, UNITS["sigma"]), stretch.E, UNITS["sigma"])]
    if stretch.heated:
        heat = sheet.measure(stretch.heat_at(sympy.S.Half), "K")
        filled.append(multiply([sheet.measure(stretch.alpha, "K^-1"), heat], dotted=True))
    label = each.at("epsilon", each.middle)
    sheet.show(_with_numbers(sheet, f"{name}_m", label, add(terms), add(filled), unit=""))
    return sheet.answer(f"{name}_m", weight=1, label=label)


def _displacements(sheet: Worksheet, bar: Bar, ranges: list[_Range]) -> list[Answer]:
    sheet.heading("displacement")
    sheet.say("put_in")
    functions = [sheet.define_function(each.name("u"), X, each.general) for each in ranges]
    sheet.show(
        *(
            Line((equation(each.at("u"), sheet.formula(u, pulled=True)),), answer=each.name("u"))
            for each, u in zip(ranges, functions, strict=True)
        )
    )
    if not sheet.numeric:
        return [sheet.answer(each.name("u"), weight=2) for each in ranges]
    heated = next(each for each in ranges if each.stretch.heated)
    places = {
        f"u_{node}": (each, each.span[1], Ask(node, "ux")) for node, each in zip(bar.nodes[1:-1], ranges, strict=False)
    }
    lines, answers = [], []
    for name, (each, place, ask) in (places | {"u_m": (heated, heated.middle, None)}).items():
        sheet.define(name, sheet.at(each.name("u"), place))
        label = Sym(name) if ask else each.at("u", place)
        lines.append(sheet.result(name, each.at("u", place), unit=UNITS["u"], label=label))
        answers.append(sheet.answer(name, 2, UNITS["u"], label, ask=ask))
    sheet.say("places")
    sheet.show(*lines)
    return answers


def _other_routes(sheet: Worksheet, bar: Bar, ranges: list[_Range], conditions: list[Condition]) -> None:
    """One stress from the other, and u from the student's force or strain, starting wherever u is known."""
    for before, each in pairwise(ranges):
        sheet.also(each.name("sigma"), symbol(before.name("sigma")) * before.stretch.A / each.stretch.A)

    def by_force(each: _Range, start: Expr, end: Expr) -> Expr:
        return each.general.xreplace({X: end}) - each.general.xreplace({X: start})

    def by_strain(each: _Range, start: Expr, end: Expr) -> Expr:
        name, middle = each.name("epsilon"), (start + end) / 2
        if not sheet.numeric:
            return (end - start) * sheet.at(name, middle)
        # The box has the strain in the middle of the stretch; its slope follows from the temperature.
        warmer = each.heat.xreplace({X: middle}) - each.heat.xreplace({X: each.middle})
        return (end - start) * (symbol(f"{name}_m") + each.stretch.alpha * warmer)

    for growth in (by_force, by_strain):
        whole = [growth(each, *each.span) for each in ranges]
        sheet.detour(
            {each.name("u"): sum(whole[:index]) + growth(each, each.span[0], X) for index, each in enumerate(ranges)}
        )
        if bar.closes is not False:
            end = conditions[-1].right
            sheet.detour(
                {
                    each.name("u"): end - sum(whole[index + 1 :]) + growth(each, each.span[1], X)
                    for index, each in enumerate(ranges)
                }
            )
        for node, (before, after) in zip(bar.nodes[1:], pairwise(ranges), strict=False):
            joint = after.span[0]
            if not sheet.numeric:
                sheet.also(after.name("u"), sheet.at(before.name("u"), joint) + growth(after, joint, X))
                continue
            for each in {before, after} & {next(each for each in ranges if each.stretch.heated)}:
                sheet.also("u_m", symbol(f"u_{node}") + growth(each, joint, each.middle))


def _trace(sheet: Worksheet, traced: Bar) -> None:
    """Gives marking the stresses, strains and displacements of the traced bar."""
    for each in _ranges(traced):
        stress = sheet.steps.trace(each.name("sigma"), -REACTION / each.stretch.A)
        sheet.steps.trace(each.name("epsilon"), stress / each.stretch.E + each.stretch.alpha * each.heat, work=1)
        sheet.steps.trace(each.name("u"), each.general, work=1.5)


def _confirm(sheet: Worksheet, bar: Bar, ranges: list[_Range]) -> None:
    """Three values fix u in a stretch, and the mean strains of its halves fix ε."""
    structure = bar.structure(pieces=2)
    exact = Solution(structure)
    sheet.confirm("B_x", sheet.values["B_x"], exact[Ask("B", "Rx")])
    for index, (name, member) in enumerate(structure.members.items()):
        each = ranges[index // 2]
        places = [structure.nodes[node][0] for node in member.nodes]
        shifts = [exact[Ask(node, "ux")] for node in member.nodes]
        for place, shift in zip(places, shifts, strict=True):
            sheet.confirm(each.name("u"), sheet.values[each.name("u")].xreplace({X: place}), shift)
        strain = sheet.values[each.name("epsilon")].xreplace({X: sum(places) / 2})
        sheet.confirm(each.name("epsilon"), strain, (shifts[1] - shifts[0]) / (places[1] - places[0]))
        sheet.confirm(each.name("sigma"), sheet.values[each.name("sigma")], exact[Ask(name, "N", 0)] / each.stretch.A)


def bar_problem(bar: Bar, *, sketches: bool = False) -> Problem:
    sheet, ranges = Worksheet("thermal-bar", bar.givens), _ranges(bar)
    sheet.reserve("x")
    _equilibrium(sheet, bar)
    _integrate(sheet, ranges)
    sheet.heading("conditions")
    conditions = _conditions(sheet, bar, traced := traced_bar(sheet.steps, bar))
    state_conditions(sheet, conditions)
    sheet.say("eliminate")
    steps = eliminate(conditions, [REACTION, *(each.constant for each in ranges)])
    show_elimination(sheet, conditions, steps, asked={"B_x": "kN"})
    sheet.define("N", -REACTION)
    sheet.say("pressure", sign=bar.givens.sign(sheet.values["B_x"]))
    if bar.closes is not False:
        show_superposition(sheet, bar)
    stresses = _stresses(sheet, ranges)
    sheet.heading("strain")
    sheet.say("strain_parts")
    strains = [_strain(sheet, each) for each in ranges]
    shifts = _displacements(sheet, bar, ranges)
    sketches &= figures.draw_diagrams(bar, sheet)
    _confirm(sheet, bar, ranges)
    _other_routes(sheet, bar, ranges, conditions)
    _trace(sheet, traced)
    pose = sheet.posing
    heated = [(each.numeral, each.stretch.heat[0] == each.stretch.heat[1]) for each in ranges if each.stretch.heated]
    spring, gap = (None if value is None else arrange(value) for value in (bar.spring, bar.gap))
    statement = pose(
        "statement",
        numerals=[each.numeral for each in ranges],
        heated=heated,
        spring=spring,
        gap=gap,
        closes=bar.closes,
    )
    groups = {
        "reaction": [sheet.answer("B_x", weight=4, unit="kN", ask=Ask("B", "Rx"))],
        "stress": stresses,
        "strain": strains,
        "displacement": shifts,
    }
    parts = [
        Part(pose(block, labels=[answer.label for answer in answers], numeric=sheet.numeric), tuple(answers))
        for block, answers in groups.items()
    ]
    parts[0] = replace(parts[0], title=sheet.wording("reaction"))
    parts += [Part(pose("sketch"), sketch(weight=2, canvas=figures.blank_figure(bar)))] if sketches else []
    return sheet.problem([Figures((figures.system_figure(bar, parts),)), Paragraph(statement)], parts, bar.structure())
