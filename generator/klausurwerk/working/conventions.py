"""Which sign conventions the figure of a structure has to show for the boxes of its problem."""

from collections.abc import Iterable

from klausurwerk.document.wording import Wording
from klausurwerk.drawing.conventions import Conventions, ReactionSense
from klausurwerk.drawing.scene import DOWN, RIGHT
from klausurwerk.mechanics.structure import KINK, Ask, Structure
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import lower
from klausurwerk.working.asking import TURNED, turned_way
from klausurwerk.working.problem import Part

_REACTION_WAYS = {"Rx": RIGHT, "Rz": DOWN, "RM": 0j}
_MOVEMENTS = {"ux": "ux", "uz": "uz", "phi": "phi", KINK: "phi"}


def is_drawn(ask: Ask) -> bool:
    """Whether the figure shows the positive sense of such a quantity, if it has a box."""
    return ask.quantity in _REACTION_WAYS or ask.quantity in _MOVEMENTS or ask.quantity in TURNED


def conventions_of(structure: Structure, parts: Iterable[Part], *also: str) -> Conventions:
    """The positive senses of the movements and reactions that have a box, and of the movements named in `also`."""
    movements, reactions = set(also), dict[complex, list[Box]]()
    asked = [(ask, each) for part in parts for each in part.answers if (ask := each.about or each.ask)]
    movements |= {_MOVEMENTS[ask.quantity] for ask, _ in asked if ask.quantity in _MOVEMENTS}
    for quantity, way in _REACTION_WAYS.items():
        for ask, answer in sorted(asked, key=lambda pair: pair[0].owner):
            if ask.quantity == quantity and answer.label:
                sign = structure.sense(ask) * (-1 if answer.negated else 1)
                reactions.setdefault(way * sign, []).append(lower(answer.label))
    for ask, answer in sorted(asked, key=lambda pair: pair[0].owner):
        if ask.quantity in TURNED and answer.label:
            way = turned_way(structure, ask) * (-1 if answer.negated else 1)
            reactions.setdefault(way, []).append(lower(answer.label))
    senses = tuple(ReactionSense(way, tuple(dict.fromkeys(names))) for way, names in reactions.items())
    return Conventions(frozenset(movements), senses, Wording("templates/figures.j2").plain("positive"))
