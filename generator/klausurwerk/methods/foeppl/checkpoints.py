"""The intermediate results of a beam's line that a sheet may ask for."""

from klausurwerk.algebra.formula import ZERO, Sym
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.foeppl.line import FoepplLine
from klausurwerk.methods.foeppl.reading import read
from klausurwerk.working.asking import phrase, sign_of
from klausurwerk.working.frame.sheet import is_movement, unit_of


def offer_checkpoints(line: FoepplLine) -> None:
    """Offers the reactions and constants, or if none of them will do, one moment or deflection, which it prints.

    What is zero tells nothing, and neither does a box once more, be it with the other sign or times EI.
    """
    sheet = line.sheet
    boxes = [each.exact for part in sheet.parts for each in part.answers if each.exact is not None]
    taken = [0, *boxes, *(each * line.stiffness for each in boxes)]
    offered = []

    def is_new(value: Expr) -> bool:
        return all(sheet.resolve(value - sign * other) != 0 for other in taken for sign in (1, -1))

    def offer(name: str, ask: Ask) -> None:
        unit, notes = unit_of(ask), [() if is_movement(ask) else sign_of(ask)]
        words = phrase(sheet.posed, ask, Sym(name))
        sheet.offer(name, sheet.small_units.get(unit, unit), words, notes, ask=ask, about=ask)
        taken.append(sheet.values[name])
        offered.append(name)

    for ask, unknown in line.unknowns.items():
        if ask.is_reaction and is_new(unknown):
            offer(unknown.name, ask)
    for constant, level, unit in zip(line.constants, ("slope", "w"), ("kNm^2", "kNm^3"), strict=True):
        if is_new(constant):
            words = sheet.posing("constant", label=Sym(constant.name), meaning=line.label(level, ZERO))
            sheet.offer(constant.name, sheet.small_units.get(unit, unit), words)
            offered.append(constant.name)
    others = sorted((ask for ask in line.beam.end_values if ask.quantity in ("M", "uz")), key=is_movement)
    if not offered and (spare := next((ask for ask in others if is_new(line.reading(ask)[0])), None)):
        offer(read(line, spare, weight=0).name, spare)
