"""The signs with which temperatures and support movements enter a calculation."""

from klausurwerk.working.frame.sheet import FrameSheet


def say_temperature_signs(sheet: FrameSheet) -> None:
    """Says once which temperatures count as negative, because the sheet gives only their sizes."""
    if not sheet.first("temperature signs"):
        return
    heatings = [sheet.posed.heating(name) for name in sheet.posed.members]
    negative = {
        kind: list(dict.fromkeys(sheet.symbolic(-each) for each in values if sheet.givens.sample(each) < 0))
        for kind, values in (
            ("cooled", [each.uniform for each in heatings]),
            ("colder", [each.difference for each in heatings]),
        )
    }
    sheet.say("temperature_signs", gradient=any(each.difference != 0 for each in heatings), **negative)


def say_settlement_signs(sheet: FrameSheet) -> None:
    """Says once which way a moved support and its reaction count, and with which sign the movement enters."""
    structure, moved = sheet.structure, []
    for ask in structure.reactions:
        if (size := sheet.givens.sample(structure.settlement(ask.owner, ask.direction))) != 0:
            sense = structure.sense(ask)
            moved.append((ask.owner, ask.quantity, sense < 0, bool(size > 0), bool(sense * size > 0)))
    if sheet.first("settlement signs"):
        sheet.say("settlement_senses", moved=moved)
