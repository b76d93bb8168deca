"""The words that pose a problem about a rigid body on rods."""

from typing import Any

from klausurwerk.document.tree import Text
from klausurwerk.methods.rigid_beam.model import HeldBody
from klausurwerk.working.frame.posing import description, facts
from klausurwerk.working.frame.sheet import FrameSheet


def common_words(sheet: FrameSheet, body: HeldBody) -> dict[str, Any]:
    """The values that most blocks of the wording get."""
    return {
        "body": body.noun,
        "ropes": all(sheet.posed.members[rod.name].rope for rod in body.rods),
        "several": len(body.rods) > 1,
        "heated": bool(sheet.posed.heatings),
        "misfit": bool(sheet.posed.lacks_of_fit),
    }


def statement(sheet: FrameSheet, body: HeldBody) -> Text:
    """A lecturer's own text takes the place of the first sentence."""
    structure, words = sheet.posed, common_words(sheet, body)
    rods = [(rod.number, structure.members[rod.name].rope) for rod in body.rods]
    supports = {node: each for node, each in structure.supports.items() if node in body.nodes}
    held = [(node, "turned" if each.is_turned else each.kind) for node, each in supports.items()]
    opening = sheet.posing("held_body", rods=rods, held=held, joint=body.origin, **words)
    excesses = []
    for rod in body.rods:
        if (excess := structure.excess(rod.name)) != 0:
            is_too_long = bool(sheet.givens.sample(excess) > 0)
            size = sheet.symbolic(excess if is_too_long else -excess)
            excesses.append((rod.number, structure.members[rod.name].rope, is_too_long, size))
    # A lecturer's own parts do not say what an elongation includes.
    asks_length = sheet.brief.parts and any(ask.quantity != "sigma" for ask in sheet.brief.member_asks)
    sentences = (
        description(sheet, before_facts=True),
        sheet.posing("is_rigid", **words) if sheet.brief.text else (),
        facts(sheet, only=[rod.name for rod in body.rods]),
        sheet.posing("assumptions", excesses=excesses, rods=rods, **words),
        sheet.posing("whole_elongation", **words) if asks_length else (),
    )
    return sheet.stated(opening, tuple(piece for text in sentences if text for piece in (" ", *text))[1:])
