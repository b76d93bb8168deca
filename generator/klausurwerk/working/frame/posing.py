"""The statement of a problem about a general structure."""

from collections.abc import Collection, Iterable
from typing import Any, TypeVar

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import Block, Figures, Paragraph, Text
from klausurwerk.drawing.line_loads import is_projected
from klausurwerk.drawing.members import is_plain_release
from klausurwerk.drawing.scene import Scene
from klausurwerk.mechanics.loads import Heating
from klausurwerk.mechanics.structure import Member, Structure
from klausurwerk.working.asking import between, has_crossing, title_of
from klausurwerk.working.frame.figures import dimensioned, system_drawing, with_room
from klausurwerk.working.frame.naming import bars_of
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import in_decimals
from klausurwerk.working.problem import Problem
from klausurwerk.working.runs import runs_of
from klausurwerk.working.statics.bodies import local_axes
from klausurwerk.working.work_equation.koppeltafel import koppeltafel

_Key = TypeVar("_Key")


def _grouped(pairs: Iterable[tuple[_Key, object]]) -> list[tuple[_Key, list[object]]]:
    groups: dict[_Key, list[object]] = {}
    for key, item in pairs:
        groups.setdefault(key, []).append(item)
    return list(groups.items())


def noun_of(structure: Structure) -> str:
    """What the statement calls the structure: beam, frame, truss, or else system."""
    beams = [name for name, member in structure.members.items() if not member.bar]
    if len(beams) < len(structure.members):
        return "system" if beams or any(member.rope for member in structure.members.values()) else "truss"
    return "beam" if len({round(point.imag, 9) for point in structure.points.values()}) == 1 else "frame"


def is_level(structure: Structure, member: str) -> bool:
    return structure.givens.sign(structure.span(member)[1]) == 0


def is_pure_statics(sheet: FrameSheet) -> bool:
    """Whether the structure is determinate and has nothing that could yield or move."""
    structure = sheet.posed
    yields = any(member.EI is not None or member.EA is not None for member in structure.members.values())
    sprung = any(support.springs for support in structure.supports.values())
    return not (yields or sprung or structure.imposed_loads or sheet.exact.degree)


def description(sheet: FrameSheet, noun: str = "", *, before_facts: bool = False, statics: bool = False) -> Text:
    """The opening sentence. It may be empty if the `facts` follow."""
    structure = sheet.posed
    held = _grouped(
        ("turned" if s.is_turned and s.kind in ("xphi", "zphi") else s.kind, node)
        for node, s in structure.supports.items()
        if s.fixed
    )
    noun = noun or noun_of(structure)
    return sheet.posing("statement", noun=noun, held=held, before_facts=before_facts and not statics, statics=statics)


def _modulus(member: Member) -> Expr | None:
    """E, if the member's EA was given as E and A."""
    if member.area is None or member.EA is None or not member.area.free_symbols <= member.EA.free_symbols:
        return None
    modulus = member.EA / member.area
    return None if modulus.free_symbols & member.area.free_symbols else modulus


def _kind(member: Member) -> str:
    return "rope" if member.rope else "bar" if member.bar else "beam"


def _corners(structure: Structure) -> list[str]:
    """The rigid corners that a hinge stands close to."""
    return [
        node
        for node in structure.nodes
        if 1 < len(rigid := structure.rigid_at(node)) < len(structure.ends_at(node))
        and len({local_axes(structure, name) for name, _ in rigid}) > 1
    ]


def facts(
    sheet: FrameSheet,
    only: Collection[str] = (),
    *,
    opening: bool = False,
    labelled: bool = False,
    statics: bool = False,
) -> Text:
    """What the figure cannot say by itself. The stiffnesses are those of all members, or of `only` some.

    `opening` says that no sentence goes before, and `labelled` that the figure has the stiffnesses that differ.
    A problem of pure `statics` says nothing of stiffnesses.
    """
    structure, members, bars = sheet.posed.under_basic_loads(), sheet.posed.members, bars_of(sheet.posed)
    beams = [name for name in members if name not in bars and name in (only or members)]
    elastic = [] if statics else beams
    plain_bars = [] if statics else [name for name in bars if _modulus(members[name]) is None]
    heatings = [structure.heating(name) for name in members]

    def shown(value: Expr | None) -> Formula | None:
        return None if value is None else in_decimals(value)

    def size(value: Expr) -> tuple[bool, Formula]:
        positive = bool(sheet.givens.sample(value) > 0)
        return positive, arrange(value if positive else -value)

    def title(name: str) -> str:
        return title_of(structure, name)

    def gradient(each: Heating) -> tuple[object, ...]:
        """What is said of a gradient, with the direction of a level member, whose sides are called top and bottom."""
        level = is_level(structure, each.member) and sheet.givens.sign(structure.span(each.member)[0])
        return *size(each.difference), shown(members[each.member].depth), level, each.uniform != 0

    def is_evenly_heated(node: str) -> bool:
        return len({gradient(structure.heating(name)) for name, _ in structure.rigid_at(node)}) == 1

    heated = ((structure.heating(run.members[0]), run.label) for run in runs_of(structure, is_evenly_heated))
    gradients = _grouped((gradient(each), label) for each, label in heated if each.difference != 0)
    slanted = (load for load in structure.line_loads if load.direction != "n")
    hinges = {
        node: [between(structure, n) for n, s in structure.beams_at(node) if members[n].hinged(s)]
        for node in structure.nodes
    }
    full = [
        node
        for node, found in hinges.items()
        if found and len(structure.beams_at(node)) > 1 and len(structure.rigid_at(node)) < 2
    ]
    return sheet.posing(
        "facts",
        noun=noun_of(structure),
        straight=all(is_level(structure, name) for name in beams),
        opening=opening,
        labelled=labelled and all(len(run.members) == 1 for run in runs_of(structure)),
        usual_alpha=all(member.alpha in (None, symbol("alpha_T")) for member in members.values()),
        corners=_corners(structure),
        hinges=full,
        pinned=[
            (node, found) for node, found in hinges.items() if found and node not in full and structure.rotates(node)
        ],
        bending=_grouped(
            (shown(members[run.members[0]].EI), run.label) for run in runs_of(structure) if run.members[0] in elastic
        ),
        stretching=_grouped((shown(members[name].EA), title(name)) for name in elastic),
        bars=_grouped((shown(members[name].EA), title(name)) for name in plain_bars if not members[name].rope),
        ropes=_grouped((shown(members[name].EA), title(name)) for name in plain_bars if members[name].rope),
        all_bars=len(plain_bars) == len(bars),
        bare_ropes=[title(name) for name in bars if members[name].rope and statics],
        areas=_grouped(
            ((_kind(each), shown(each.area), None if statics else shown(_modulus(each))), title(name))
            for name, each in members.items()
            if each.area is not None
        ),
        one_material=[name for name, each in members.items() if each.area is not None] == bars
        and len({(members[name].rope, _modulus(members[name])) for name in bars}) == 1,
        rope_numbers=[title(name) for name in bars if members[name].rope],
        turned=[node for node, support in structure.supports.items() if support.is_turned],
        plain_releases=[node for node in structure.nodes if is_plain_release(sheet.posed, node)],
        projected=any(is_projected(sheet.posed, load) for load in sheet.posed.loads),
        springs=[(node, way, shown(k)) for node, s in structure.supports.items() for way, k in s.springs.items()],
        warmings=_grouped((size(each.uniform), title(each.member)) for each in heatings if each.uniform != 0),
        gradients=gradients,
        alphas=_grouped(
            (shown(member.alpha), title(name)) for name, member in members.items() if member.alpha is not None
        ),
        moved=[
            (each.node, each.direction, *size(each.value), each.direction in structure.supports[each.node].springs)
            for each in structure.settlements
        ],
        slides=[
            (member.nodes[slide.side], between(structure, name), slide.quantity)
            for name, member in members.items()
            for slide in member.slides
        ],
        shared="shared" in sheet.said,
        crossing=has_crossing(structure),
        slanted=any(0 not in structure.span(load.member) for load in slanted),
    )


def finish(
    sheet: FrameSheet,
    figure: Scene | None = None,
    text: Text | None = None,
    more: Text = (),
    *,
    statics: bool = False,
    **titled: Any,
) -> Problem:
    """Ends a method, and returns its problem.

    `text` takes the place of the usual description and facts, and `more` follows them. `statics` says that no answer
    depends on a stiffness, even if the structure has some.
    """
    statics = statics or is_pure_statics(sheet)
    opening = description(sheet, before_facts=True, statics=statics)
    stated = text or sheet.stated(
        opening, facts(sheet, opening=not (opening or sheet.brief.text), labelled=not figure, statics=statics)
    )
    stated = stated[:-1] if stated[-1] == " " else stated
    stated = stated[1:] if stated[0] == " " else stated
    figure = figure or with_room(lambda size: dimensioned(system_drawing(sheet, size)))
    sheet.share_definitions()
    table = sheet.posing("see_table") if sheet.brief.table else ()
    statement: list[Block] = [
        Figures((figure,)),
        Paragraph((*stated, *(each for part in (more, table) if part for each in (" ", *part)))),
    ]
    if "cubic coupled" in sheet.said and not table:
        statement.append(Paragraph(sheet.posing("cubic_hint")))
    appendix = koppeltafel() if sheet.brief.table else ()
    return sheet.problem(statement, sheet.parts, sheet.posed, appendix=appendix, noun=noun_of(sheet.posed), **titled)
