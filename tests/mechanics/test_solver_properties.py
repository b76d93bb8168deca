"""Seeded random frames with hinges, bars, springs and every kind of load."""

import copy

import numpy as np
import pytest

import klausurwerk
import stiffness
from support import write

SEEDS = range(12)


def random_frame(seed):
    """A clamped tree of beams is stable, so whatever is added to it is too."""
    rng = np.random.default_rng(seed)

    def number(low=1, high=9):
        return int(rng.integers(low, high + 1))

    spots = rng.choice(9, size=number(3, 4), replace=False)
    nodes = {
        name: [int(spot % 3) * 3, int(spot // 3) * (4 if seed % 3 else 3)]
        for name, spot in zip("abcd", spots, strict=False)
    }
    names = list(nodes)
    pairs = [(names[number(0, index - 1)], name) for index, name in enumerate(names) if index]
    extra = [(a, b) for a in names for b in names if a < b and (a, b) not in pairs][: number(0, 2)]
    members, loads = {}, []
    for start, end in pairs + extra:
        name = start + end
        members[name] = {"from": start, "to": end, "EI": 100 * number(), "EA": 1000 * number(), "alpha": 1e-5, "h": 0.5}
        if (start, end) in extra and number(0, 2) == 0:
            members[name]["type"] = "bar"
            loads.append({"member": name, "T": number(-50, 50)})
            continue
        if (start, end) in extra:
            members[name]["hinges"] = [[], ["from"], ["to"], ["from", "to"]][number(0, 3)]
        loads.append({"member": name, ("qx", "qz", "qn")[number(0, 2)]: [number(-9), number(-9)]})
        loads.append({"member": name, "T": number(-50, 50), "dT": number(-50, 50)})
    supports = {
        "a": {"fix": ["x", "z", "phi"]},
        names[-1]: {"fix": ["z"], "springs": {("x", "phi")[seed % 2]: 50 * number()}},
    }
    loads += [{"node": "b", "Fx": number(-9), "Fz": number(-9), "M": number(-9)}, {"support": names[-1], "uz": 0.01}]
    loads.append({"support": "a", "phi": 0.002})
    asks = [f"{node}.{name}" for node in nodes for name in ("ux", "uz", "phi")]
    asks += [f"{node}.{name}" for node in supports for name in ("Rx", "Rz", "RM")]
    asks += [f"{member}.{name}@{side}" for member in members for name in ("N", "Q", "M", "phi") for side in (0, 1)]
    return {"kind": "structure", "nodes": nodes, "members": members, "supports": supports, "loads": loads, "ask": asks}


@pytest.fixture
def solve(tmp_path):
    def values(model, **changes):
        results = klausurwerk.solve(write(tmp_path / "frame.json", model | changes))[0]["results"]
        return {ask: result["value"] for ask, result in results.items()}

    return values


@pytest.mark.parametrize("seed", SEEDS)
def test_agrees_with_a_stiffness_solution(seed, solve):
    model = random_frame(seed)
    expected = stiffness.solve(model)
    assert solve(model) == pytest.approx({ask: expected[ask] for ask in model["ask"]}, rel=1e-7, abs=1e-8)


def course_frame(seed):
    """A random frame with turned supports, releases, an inclined force, and projected and polynomial loads."""
    model, rng = random_frame(seed), np.random.default_rng([seed, 1])
    nodes, members = list(model["nodes"]), model["members"]
    model["supports"][nodes[-1]]["angle"] = f"{rng.choice([30, -45, 120])}°"
    model["supports"]["b"] = {"fix": ["x", "z", "phi"], "angle": "60°"}  # so that ab can have releases
    members["ab"]["releases"] = {("from", "to")[seed % 2]: [["N"], ["Q"], ["Q", "M"], ["N", "Q"]][seed // 2 % 4]}
    (x0, z0), (x1, z1) = (model["nodes"][members["ab"][end]] for end in ("from", "to"))
    model["loads"] += [
        {"node": "c", "F": 7, "angle": f"{rng.choice([30, 135, 240])}°"},
        {"member": "ab", "qz" if x0 != x1 else "qx": [2, 5], "projected": True},
        {"member": "ab", "qx" if z0 != z1 else "qz": "x^2/4 - 1", "projected": bool(seed % 2)},
        {"member": "ab", "qn": "x - x^3/20"},
    ]
    model["ask"] += [f"{node}.{name}" for node in model["supports"] for name in ("R", "Rx", "Rz")]
    model["ask"] += [f"{member}.{name}@{side}" for member in members for name in ("Fx", "Fz", "w") for side in (0, 1)]
    return model


@pytest.mark.parametrize("seed", SEEDS[:8])
def test_the_structures_of_courses_agree_with_a_stiffness_solution(seed, solve):
    model = course_frame(seed)
    within = {f"ab.{quantity}@2/5": value for quantity, value in stiffness.inside(model, "ab", 0.4).items()}
    expected, model["ask"] = stiffness.solve(model) | within, [*model["ask"], *within]
    assert solve(model) == pytest.approx({ask: expected[ask] for ask in model["ask"]}, rel=1e-7, abs=1e-8)


@pytest.mark.parametrize("seed", SEEDS)
def test_reactions_balance_the_loads(seed, solve):
    model = random_frame(seed)
    results, at = solve(model), {name: complex(*point) for name, point in model["nodes"].items()}
    forces = [
        (at[node], complex(results[f"{node}.Rx"], results[f"{node}.Rz"]), results[f"{node}.RM"])
        for node in model["supports"]
    ]
    for load in model["loads"]:
        if "node" in load:
            forces.append((at[load["node"]], complex(load["Fx"], load["Fz"]), load["M"]))
        for key in {"qx", "qz", "qn"} & set(load):
            start, end = (at[node] for node in load["member"])
            total = {"qx": abs(end - start), "qz": 1j * abs(end - start), "qn": 1j * (end - start)}[key] / 2
            forces += [
                ((2 * start + end) / 3, total * load[key][0], 0),
                ((start + 2 * end) / 3, total * load[key][1], 0),
            ]
    assert abs(sum(force for _, force, _ in forces)) < 1e-9
    assert abs(sum(moment - (point.conjugate() * force).imag for point, force, moment in forces)) < 1e-8


@pytest.mark.parametrize("seed", SEEDS)
def test_maxwell_betti(seed, solve):
    model = random_frame(seed)
    turned = solve(model, loads=[{"node": "b", "Fx": 1}], ask=["c.phi"])["c.phi"]
    assert solve(model, loads=[{"node": "c", "M": 1}], ask=["b.ux"])["b.ux"] == pytest.approx(turned, rel=1e-14)


@pytest.mark.parametrize("seed", SEEDS[:6])
def test_superposition(seed, solve):
    model = random_frame(seed)
    first, second = (solve(model, loads=model["loads"][start::2]) for start in (0, 1))
    assert solve(model) == pytest.approx({ask: first[ask] + second[ask] for ask in first}, rel=1e-11, abs=1e-12)


@pytest.mark.parametrize("seed", SEEDS[:6])
def test_turning_a_member_round_changes_only_its_own_signs(seed, solve):
    model = random_frame(seed)
    turned, name = copy.deepcopy(model), list(model["members"])[-1]
    member = turned["members"][name]
    member["from"], member["to"] = member["to"], member["from"]
    member["hinges"] = [{"from": "to", "to": "from"}[end] for end in member.get("hinges", ())]
    for load in (load for load in turned["loads"] if load.get("member") == name):
        load |= {
            key: [value * (-1 if key == "qn" else 1) for value in load[key][::-1]]
            for key in {"qx", "qz", "qn"} & set(load)
        }
        load |= {"dT": -load["dT"]} if "dT" in load else {}
    expected = solve(model)
    ends = {
        f"{name}.{each}@{side}": (f"{name}.{each}@{1 - side}", each)
        for each in ("N", "Q", "M", "phi")
        for side in (0, 1)
    }
    expected |= {ask: expected[other] * (-1 if each == "M" else 1) for ask, (other, each) in ends.items()}
    assert solve(turned) == expected
