"""Seeded structure files of the kinds that a lecturer may write. They share no code with the templates."""

from itertools import pairwise

import numpy as np

FIXES = [["z"], ["z"], ["x", "z"], ["x", "z", "phi"], ["z", "phi"], ["x", "phi"], ["phi"], ["x"]]


class Drawer:
    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)
        self.model = {"kind": "structure", "nodes": {}, "members": {}, "supports": {}, "loads": []}

    def pick(self, options):
        return options[int(self.rng.integers(len(options)))]

    def chance(self, share):
        return self.rng.random() < share

    def size(self):
        return self.pick([-9, -4, 3, 5, 8, 12, 20])

    def member(self, start, end, stepped, **more):
        stiffness = {"EI": 1000 * (self.pick([2, 4, 5]) if stepped else 4), "alpha": 1e-5, "h": 0.5}
        self.model["members"][start + end] = {"from": start, "to": end, **stiffness, **more}

    def extras(self, imposed, keys):
        model = self.model
        for name, member in model["members"].items():
            if member.get("type") != "bar" and self.chance(0.45):
                first = self.size()
                model["loads"].append(
                    {"member": name, self.pick(keys): [first, self.pick([first, first, 0, self.size()])]}
                )
            if imposed and self.chance(0.25):
                model["loads"].append(
                    {
                        "member": name,
                        "T" if member.get("type") == "bar" else self.pick(["T", "dT", "dT"]): 5 * self.size(),
                    }
                )
        for node in model["nodes"]:
            if self.chance(0.4):
                model["loads"].append(
                    {
                        "node": node,
                        self.pick(["Fz", "Fz", "M", "Fx"] if len(keys) > 1 else ["Fz", "Fz", "M"]): self.size(),
                    }
                )
        for node, support in model["supports"].items():
            way = self.pick(support["fix"])
            if imposed and self.chance(0.2):
                model["loads"].append({"support": node, {"x": "ux", "z": "uz", "phi": "phi"}[way]: 0.001 * self.size()})
            if imposed and self.chance(0.15):
                model["supports"][node] = {
                    "fix": [each for each in support["fix"] if each != way],
                    "springs": {way: 2000},
                }
        model["loads"] = model["loads"] or [{"node": "b", "Fz": 10}]

    def asks(self, level):
        model = self.model
        forces = [
            f"{name}.{each}@{side}"
            for name in model["members"]
            for each in ("M", "M", "Q", *["N"] * (not level))
            for side in (0, 1)
        ]
        forces += [
            f"{node}.{ {'x': 'Rx', 'z': 'Rz', 'phi': 'RM'}[way] }".replace(" ", "")
            for node, each in model["supports"].items()
            for way in each["fix"]
        ]
        moves = [f"{node}.{each}" for node in model["nodes"] for each in ("uz", "uz", "phi", *["ux"] * (not level))]
        moves += [f"{name}.phi@1" for name in model["members"]]
        model["ask"] = list(
            dict.fromkeys(
                [self.pick(forces), self.pick(forces), *(self.pick(moves) for _ in range(self.pick([0, 1, 2])))]
            )
        )
        return model


def beam(seed):
    drawer = Drawer(seed)
    names, x, stepped = "abcde"[: drawer.pick([3, 4, 4, 5])], 0, drawer.chance(0.4)
    for name in names:
        drawer.model["nodes"][name], x = [x, 0], x + drawer.pick([2, 3, 4, 2.5])
        if drawer.chance(0.8 if name in (names[0], names[-1]) else 0.35):
            drawer.model["supports"][name] = {
                "fix": list(drawer.pick(FIXES[:7] if name in (names[0], names[-1]) else FIXES[:3]))
            }
    for start, end in pairwise(names):
        drawer.member(start, end, stepped, hinges=["to"] * (end != names[-1] and drawer.chance(0.2)))
    drawer.extras(drawer.chance(0.3), ["qz"])
    return drawer.asks(level=True)


def frame(seed):
    """A tree of beams in any direction, perhaps closed by one more beam or a bar."""
    drawer = Drawer(seed)
    nodes, stretches = {"a": [0, 0]}, drawer.chance(0.25)
    for name in "bcde"[: drawer.pick([2, 3, 3, 4])]:
        start = drawer.pick([list(nodes)[-1]] * 3 + list(nodes))
        dx, dz = drawer.pick([(4, 0), (4, 0), (3, 0), (0, -3), (0, 3), (4, -3), (3, 3), (-4, 0)])
        if (point := [nodes[start][0] + dx, nodes[start][1] + dz]) not in nodes.values():
            nodes[name] = point
            ends = (start, name) if drawer.chance(0.8) else (name, start)
            drawer.member(*ends, True, hinges=["to"] * drawer.chance(0.15), **{"EA": 30000} if stretches else {})
    drawer.model["nodes"], names = nodes, list(nodes)
    pair = names[0] + names[-1]
    if len(names) > 2 and drawer.chance(0.3) and not {pair, pair[::-1]} & set(drawer.model["members"]):
        drawer.member(*pair, True, **drawer.pick([{"type": "bar", "EA": 20000}, {}]))
    for name in names:
        if drawer.chance(0.9 if name in pair else 0.2):
            drawer.model["supports"][name] = {"fix": list(drawer.pick(FIXES + FIXES[2:4] * 2))}
    drawer.extras(drawer.chance(0.4), ["qz", "qx", "qn"])
    return drawer.asks(level=False)


def truss(seed):
    drawer = Drawer(seed)
    model, height = drawer.model, drawer.pick([3, 4])
    model["nodes"] = {"a": [0, 0], "b": [4, 0], "c": [8, 0], "d": [0, -height], "e": [4, -height]}
    for start, end in ["ab", "bc", "de", "ad", "be", "ce", *drawer.pick([["ae"], ["bd"], ["ae", "bd"]])]:
        model["members"][start + end] = {
            "from": start,
            "to": end,
            "type": "bar",
            "EA": drawer.pick([20000, 20000, 40000]),
        }
    further = drawer.pick([{"c": ["z"]}, {"d": ["x"]}, {"c": ["x", "z"]}, {"b": ["z"], "d": ["x"]}])
    model["supports"] = {node: {"fix": fix} for node, fix in ({"a": ["x", "z"]} | further).items()}
    model["loads"] = [{"node": "e", "Fz": 10}] + [{"node": "c", "Fx": drawer.size()}] * drawer.chance(0.5)
    return model | {
        "ask": [
            f"{drawer.pick(list(model['members']))}.N@{drawer.pick([0, 1])}",
            "a.Rz",
            f"e.{drawer.pick(['uz', 'ux'])}",
        ]
    }


def course(seed):
    """A beam or frame with an inclined force, and by turns a polynomial, snow, a turned roller or a release."""
    model, drawer = (frame if seed % 3 else beam)(seed), Drawer([seed, 1])
    name = drawer.pick([name for name, member in model["members"].items() if member.get("type") != "bar"])
    member = model["members"][name]
    model["loads"].append({"node": member["to"], "F": 10, "angle": f"{drawer.pick([30, 135, 240, 310])}°"})
    is_upright = model["nodes"][member["from"]][0] == model["nodes"][member["to"]][0]
    way = "qx" if is_upright else "qz"
    if seed % 4 == 0:
        model["loads"].append({"member": name, way: drawer.pick(["x^2/4", "3 - x^2/8", "x - x^3/10"])})
    elif seed % 4 == 1:
        model["loads"].append({"member": name, way: [4, drawer.pick([4, 0])], "projected": True})
    elif seed % 4 == 2 and model["supports"]:
        min(model["supports"].values(), key=lambda support: len(support["fix"]))["angle"] = "30°"
    else:
        member["releases"] = {"from": [drawer.pick(["Q", "Q", "N"])]}
    return model
