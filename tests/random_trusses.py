"""Seeded determinate trusses of many builds, as structure files. They share no code with the template."""

from itertools import combinations

import numpy as np

PIN, ROLLER = {"fix": ["x", "z"]}, {"fix": ["z"]}


def truss(nodes, bars, supports, loads=(), ask=()):
    """`bars` are pairs of one-letter nodes, parted by spaces."""
    members = {name: {"from": name[0], "to": name[1], "type": "bar", "EA": 40000} for name in bars.split()}
    model = {"kind": "structure", "nodes": nodes, "members": members, "supports": supports}
    return model | {"loads": list(loads), "ask": list(ask)}


_TRIANGLES = {"A": [0, 0], "B": [8, 0], "C": [4, -6], "D": [2, -1], "E": [6, -1], "G": [3, -3]}
_STRIP = {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [2, -3], "E": [6, -3]}
BUILDS = {
    "nested": truss(_TRIANGLES, "AB BC CA DE EG GD AD BE CG", {"A": PIN, "B": ROLLER}),
    "three-hinged": truss(
        {"A": [0, 0], "B": [12, -1], "C": [6, -4], "D": [0, -4], "E": [3, -3], "G": [9, -3], "H": [12, -4]},
        "AD AE DE DC EC BH BG GH HC GC",
        {"A": PIN, "B": PIN},
    ),
    "three-rollers": truss(
        _STRIP,
        "AB BC AD DB BE EC DE",
        {"A": ROLLER | {"angle": "-45°"}, "C": ROLLER | {"angle": "45°"}, "E": {"fix": ["x"]}},
    ),
    "on-three-bars": truss(
        _STRIP | {"G": [-2, 2], "H": [4, 2], "K": [10, 2]},
        "AB BC AD DB BE EC DE GA HB KE",
        {"G": PIN, "H": PIN, "K": PIN},
    ),
    "hexagon": truss(
        {"A": [0, 0], "B": [4, 0], "C": [6, -2], "D": [4, -4], "E": [1, -4], "G": [-1, -2]},
        "AB BC CD DE EG GA AD BE CG",
        {"A": PIN, "B": ROLLER},
    ),
    "roof": truss(
        {"A": [0, 0], "B": [16, 0], "C": [4, -2], "D": [8, -4], "E": [12, -2], "G": [5, 0], "H": [11, 0]},
        "AC CD DE EB AG GH HB CG GD EH HD",
        {"A": PIN, "B": ROLLER | {"angle": "30°"}},
    ),
}


def _strip(rng):
    """Triangles in a row between two crooked chords."""
    names = "ABCDEGHK"[: rng.integers(6, 9)]
    nodes = {
        name: [2 * index, -int(rng.integers(2, 5)) if index % 2 else int(rng.integers(0, 2))]
        for index, name in enumerate(names)
    }
    bars = " ".join(
        names[first] + names[second] for first, second in combinations(range(len(names)), 2) if second - first < 3
    )
    roller = ROLLER | {"angle": f"{rng.choice([0, 0, 30, -45])}°"}
    return truss(nodes, bars, {"A": PIN, names[::2][rng.integers(-2, 0)]: roller})


def drawn(build, seed):
    """A truss of one of the `BUILDS`, or a "strip", under two forces, with three bars and a reaction asked."""
    rng = np.random.default_rng(seed)
    model = _strip(rng) if build == "strip" else BUILDS[build]
    first, second = rng.choice([node for node in model["nodes"] if node not in model["supports"]], 2).tolist()
    other = [{"Fx": -6}, {"Fz": 5}, {"F": 8, "angle": "240°"}, {"F": 7, "angle": "-25°"}][rng.integers(4)]
    bars = rng.choice(list(model["members"]), 3, replace=False).tolist()
    reaction = f"{rng.choice(list(model['supports']))}.{rng.choice(['Rx', 'Rz'])}"
    loads = [{"node": first, "Fz": 12}, {"node": second, **other}]
    return model | {"loads": loads, "ask": [*(f"{bar}.N@0" for bar in bars), reaction]}
