"""A heated bar in which all that can be misread carries a factor for marking; see `working/tracing.py`."""

from dataclasses import replace

from klausurwerk.mechanics.bar import Bar
from klausurwerk.working.steps import Steps
from klausurwerk.working.tracing import RIGID, ratio_slips, turnable


def traced_bar(steps: Steps, bar: Bar) -> Bar:
    stretches = []
    for stretch, start, end in zip(bar.stretches, bar.nodes, bar.nodes[1:], strict=False):
        place, sizes = f"{start}–{end}", {}
        for key, kind in (("E", "stiffness"), ("A", "stiffness"), ("alpha", "temperature")):
            slips = (
                ratio_slips(bar.givens, getattr(stretch, key), (getattr(each, key) for each in bar.stretches))
                if kind == "stiffness"
                else ()
            )
            sizes[key] = getattr(stretch, key) * steps.factor(kind, about=place, slips=slips)
        first, last = turnable(steps, stretch.heat, place)
        stretches.append(replace(stretch, heat=(first, last), **sizes))
    spring = bar.spring and bar.spring * steps.factor("stiffness", about="C", slips=[("rigid", RIGID)])
    gap = bar.gap and bar.gap * steps.factor("settlement", about="C")
    return replace(bar, stretches=tuple(stretches), spring=spring, gap=gap)
