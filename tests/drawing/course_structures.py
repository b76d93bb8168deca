"""Structure files with each of the elements that lecturers draw, in the places where their symbols are hard to fit."""

import json

from support import DATA

PIN, CLAMP = {"fix": ["x", "z"]}, {"fix": ["x", "z", "phi"]}


def model(nodes, members, supports, *loads, **more):
    """`members` has the further keys of each member by its name, which is that of its two nodes."""
    members = {name: {"from": name[0], "to": name[1], **own} for name, own in members.items()}
    return {"nodes": nodes, "members": members, "supports": supports, "loads": list(loads), **more}


_CASES = json.loads((DATA / "course-problems.json").read_bytes())
_BEAM = {"a": [0, 0], "b": [2, 0], "c": [4, 0], "d": [6, 0]}
_RUN = {"ab": {}, "bc": {}, "cd": {}}
_ROOF = {"a": [0, 0], "b": [0, -3], "c": [4, -6], "d": [8, -3], "e": [8, 0]}
MODELS = {case["id"]: case["model"] for case in _CASES if case["model"]["kind"] == "structure"} | {
    "forces-all-round": model(
        _BEAM,
        _RUN,
        {"a": {"fix": ["z"], "angle": "-45°"}, "d": PIN},
        {"node": "b", "F": 5, "angle": "-30°"},
        {"node": "c", "F": 8, "angle": "250°"},
        {"member": "cd", "qz": 2},
        {"node": "b", "M": 3},
        ask=["a.R", "d.Rx", "d.Rz"],
    ),
    "named-angles": model(
        {"a": [0, 0], "b": [0, "-l"], "c": ["l", "-l"], "d": ["2*l", "-l"]},
        _RUN,
        {"a": PIN, "d": {"fix": ["z"], "angle": "beta"}},
        {"node": "b", "F": "F", "angle": "-alpha"},
        {"node": "c", "F": "2*F", "angle": "270° - alpha"},
        given={"F": "3 kN", "l": "2 m", "alpha": "30°", "beta": "20°"},
        ask=["d.R", "a.Rx"],
    ),
    "wind-and-snow": model(
        _ROOF,
        {"ab": {}, "bc": {"hinges": ["to"]}, "cd": {}, "de": {}},
        {"a": PIN, "e": PIN},
        {"member": "ab", "qx": 1},
        {"member": "bc", "qx": 1, "projected": True},
        {"member": "bc", "qz": 2, "projected": True},
        {"member": "cd", "qz": [2, 1], "projected": True},
        {"member": "cd", "qz": 1.5},
        {"node": "c", "Fz": 4},
    ),
    "releases": model(
        _BEAM,
        {"ab": {"releases": {"to": ["N"]}}, "bc": {"releases": {"to": ["Q"]}}, "cd": {}},
        {"a": CLAMP, "d": PIN},
        {"node": "c", "F": 8, "angle": "225°"},
        {"member": "ab", "qz": "3 - 2*x^2"},
    ),
    "arched-load": model(
        {"a": [0, 0], "b": ["l", 0]},
        {"ab": {}},
        {
            "a": {"fix": ["x", "phi"], "angle": "20°"},
            "b": {"fix": ["z"], "angle": "-60°"},
        },
        {"member": "ab", "qz": "4*q*x*(l - x)/l^2"},
        {"member": "ab", "at": "l/2", "Fz": "q*l"},
        given={"q": None, "l": None},
    ),
    "rope-with-area": model(
        {"a": [0, 0], "b": [4, 0], "c": [0, -3], "d": [6, 0]},
        {"ab": {}, "bd": {}, "cb": {"type": "rope", "E": "200 GPa", "A": "2 cm^2"}},
        {"a": PIN, "c": PIN},
        {"node": "d", "F": 10, "angle": "300°"},
        ask=["cb.N", "d.uz"],
    ),
}
