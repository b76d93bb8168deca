"""The degree of static indeterminacy by the counting rule."""

from collections.abc import Callable, Collection

from klausurwerk.algebra.formula import Formula, StandsFor, Sym, add, integer, undotted
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.course_loads import projected_length
from klausurwerk.working.asking import title_of
from klausurwerk.working.frame.naming import bars_of
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import equation
from klausurwerk.working.statics.bodies import Bodies, Element, Region


def show_counting(sheet: FrameSheet, *, heading: bool = True) -> None:
    """Prints the degree, counted unless it is zero, and the slopes of inclined members."""
    show_degree(sheet, heading=heading, always=False, bare=sheet.in_plain_numbers)
    show_slopes(sheet, sheet.structure.members if sheet.in_plain_numbers else ())


def show_degree(sheet: FrameSheet, *, heading: bool, always: bool, bare: bool) -> None:
    """Prints the degree. A zero is counted only if it `always` is. `bare` adds that numbers stand without units."""
    structure = sheet.structure
    bodies, bars = Bodies(structure), len(bars_of(structure))
    alone = (node for node in structure.nodes if Region([Element("node", node)]) in bodies.regions)
    pins = [node for node in alone if not structure.rotates(node)]
    discs = len(bodies.regions) - len(pins)
    anchors = len(list(filter(bodies.is_anchor, pins))) if discs else 0
    elements = sum(map(len, bodies.regions))
    hinge_forces = sum(3 - len(structure.members[name].freed(side)) for (_, name, side), _ in bodies.hinges)
    # Each letter of the rule with its factor and its count
    counts = {
        "a": (1, len(structure.restraints) - 2 * anchors),
        "z" if discs else "s": (1, hinge_forces + bars),
        "r": (3, len(bodies.joints) - elements + len(bodies.regions)),
        "p": (-3, discs),
        "k": (-2, len(pins) - anchors),
    }
    counts = {name: each for name, each in counts.items() if each[1] or (name in "az" and not always)}
    degree = sum(factor * count for factor, count in counts.values())
    sways = sheet.exact.sways
    sheet.confirm("the degree of indeterminacy", degree + sways, sheet.exact.degree)
    is_counted = always or sheet.exact.degree > 0

    def written(number: Callable[[str, int], Formula]) -> Formula:
        terms = ((factor, number(name, count)) for name, (factor, count) in counts.items())
        return add(sheet.product(integer(factor), size) for factor, size in terms)

    taken = any(name in sheet.givens.names for name in counts)
    letters = {name: Sym(f"n_{name}" if taken else name) for name in counts}
    if is_counted and heading:
        sheet.heading("counting")
    if is_counted:
        ropes = sum(member.rope for member in structure.members.values())
        sheet.say(
            "counts", counts=list(letters.items()), bars=discs and bars - ropes, ropes=discs and ropes, headed=heading
        )
        rule, filled = undotted(written(lambda name, _: letters[name])), written(lambda _, count: integer(count))
        sheet.show(Line((equation(StandsFor(Sym("n"), filled), StandsFor(rule, filled), filled, integer(degree)),)))
    sheet.say("degree", degree=sheet.exact.degree, sways=sways, bare=bare)


def show_slopes(sheet: FrameSheet, members: Collection[str]) -> None:
    """Prints the length, cosine and sine of those of the members that are inclined."""
    structure = sheet.structure
    slopes: dict[tuple[Formula, ...], list[str]] = {}
    for name, length in structure.lengths.items():
        if name in members and 0 not in structure.span(name):
            sizes = (length, *(projected_length(structure, name, way) / length for way in ("z", "x")))
            slopes.setdefault(tuple(map(sheet.number, sizes)), []).append(title_of(structure, name))
    ropes = [title_of(structure, name) for name, member in structure.members.items() if member.rope]
    sheet.say("slopes", slopes=[(names, *sizes) for sizes, names in slopes.items()], ropes=ropes)
