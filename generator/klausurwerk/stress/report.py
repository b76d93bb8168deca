"""Runs the trials of a template, and sums them up."""

import time
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import Any

from klausurwerk.errors import InputError
from klausurwerk.families.dice import Dice
from klausurwerk.stress.contact import write_contact_sheet
from klausurwerk.stress.trial import Subject, Trial, source_of, try_seed
from klausurwerk.workers import run_all

MAX_TRIALS = 100_000
MAX_FIGURES = 600


def _spread(values: Sequence[float]) -> dict[str, float]:
    return {"min": min(values), "median": median(values), "max": max(values)} if values else {}


def _answer(id: str, trials: Sequence[Trial]) -> dict[str, Any]:
    """How one answer varies over the trials. The sizes are those of the numbers in the commonest unit."""
    found = {trial.seed: trial.values[id] for trial in trials}
    unit = Counter(unit for _, unit in found.values()).most_common(1)[0][0]
    sizes = [abs(value) for value, own in found.values() if own == unit != "formula" and not isinstance(value, str)]
    shown = Counter(value if isinstance(value, str) else f"{value:.4g}" for value, _ in found.values())
    zeros = [seed for seed, (value, _) in found.items() if value == 0]
    return {
        "unit": unit,
        "distinct": len(shown),
        "commonest_share": shown.most_common(1)[0][1] / len(found),
        **_spread(sizes),
        "zeros": len(zeros),
        "zero_seeds": zeros,
    }


def _summary(trials: Sequence[Trial]) -> dict[str, Any]:
    usual = next(iter(Counter(trial.fields for trial in trials if not trial.failure).most_common(1)), ((), 0))[0]
    for trial in trials:
        if not trial.failure and trial.fields != usual:
            trial.failure = "it has other fields or points than most variants"
    sound = [trial for trial in trials if not trial.failure]
    return {
        "failures": [
            {"seed": each.seed, "layout": each.layout, "error": each.failure} for each in trials if each.failure
        ],
        "layouts": len({trial.layout for trial in sound}),
        "duplicates": len(sound) - len({trial.identity for trial in sound}),
        "answers": {id: _answer(id, sound) for id in (sound[0].values if sound else ())},
        "effort": _spread([trial.effort for trial in sound]),
        "label_collisions": [{"seed": trial.seed, "count": trial.collisions} for trial in sound if trial.collisions],
        "seconds_per_variant": _spread([round(trial.seconds, 3) for trial in trials]),
    }


def stress_template(
    template: str,
    *,
    count: int,
    seed: int,
    mode: str,
    options: str,
    contact_sheet: Path | None,
    jobs: int,
    progress: bool,
) -> dict[str, Any]:
    if not 1 <= count <= MAX_TRIALS:
        raise InputError(f"-n must be between 1 and {MAX_TRIALS}, not {count}")
    start = time.perf_counter()
    subject, trials = Subject(template, options, mode == "numeric", time.time_ns()), list[Trial]()
    source = source_of(subject)
    if next(source.drafts(Dice("stress")), None) is None:
        raise source.barren()
    work = ((subject, seed + index, bool(contact_sheet) and index < MAX_FIGURES) for index in range(count))
    run_all(try_seed, work, count, jobs, trials.append, progress="variants" if progress else "")
    report = {"template": template, "mode": mode, "variants": count} | _summary(trials)
    warnings = [*source.warnings, *(write_contact_sheet(template, trials, contact_sheet) if contact_sheet else ())]
    return report | {"seconds": round(time.perf_counter() - start, 1), "warnings": warnings}
