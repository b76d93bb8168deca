"""The direct stiffness method in NumPy, on a structure file with plain numbers. It shares no code with the product."""

import numpy as np

WAYS = ("x", "z", "phi")
RIGID = 1e9


def _element(model, name):
    """Rotation, local stiffness and consistent loads, for u, w and φ = -w' at both ends."""
    member = model["members"][name]
    (x0, z0), (x1, z1) = model["nodes"][member["from"]], model["nodes"][member["to"]]
    length = np.hypot(x1 - x0, z1 - z0)
    cos, sin = (x1 - x0) / length, (z1 - z0) / length
    turn = np.kron(np.eye(2), [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    ea, ei, n = member.get("EA", RIGID), member.get("EI", RIGID if member.get("type") != "bar" else 1), length
    stiffness, loads, axial, bending = np.zeros((6, 6)), np.zeros(6), [0, 3], [1, 2, 4, 5]
    stiffness[np.ix_(axial, axial)] = ea / n * np.array([[1, -1], [-1, 1]])
    shape = [
        [12, -6 * n, -12, -6 * n],
        [-6 * n, 4 * n**2, 6 * n, 2 * n**2],
        [-12, 6 * n, 12, 6 * n],
        [-6 * n, 2 * n**2, 6 * n, 4 * n**2],
    ]
    stiffness[np.ix_(bending, bending)] = ei / n**3 * np.array(shape)
    for load in (load for load in model.get("loads", ()) if load.get("member") == name):
        qx, qz, qn = (np.array(load.get(key, [0, 0])) for key in ("qx", "qz", "qn"))
        (p0, p1), (q0, q1) = cos * qx + sin * qz, qn + cos * qz - sin * qx
        loads[axial] += n * np.array([2 * p0 + p1, p0 + 2 * p1]) / 6 + ea * member.get("alpha", 0) * load.get(
            "T", 0
        ) * np.array([-1, 1])
        loads[bending] += (
            n * np.array([21 * q0 + 9 * q1, -n * (3 * q0 + 2 * q1), 9 * q0 + 21 * q1, n * (2 * q0 + 3 * q1)]) / 60
        )
        loads[[2, 5]] += ei * member.get("alpha", 0) * load.get("dT", 0) / member.get("h", 1) * np.array([-1, 1])
    return turn, stiffness, loads


def _freedoms(name, member):
    def end(side):
        own = member.get("type") == "bar" or side in member.get("hinges", ())
        return [(member[side], "x"), (member[side], "z"), ((name, side) if own else member[side], "phi")]

    return end("from") + end("to")


def solve(model):
    """Every quantity that can be asked, by its name."""
    ends = {name: _freedoms(name, member) for name, member in model["members"].items()}
    index = {key: number for number, key in enumerate(dict.fromkeys(key for keys in ends.values() for key in keys))}
    matrix, forces, shifts = np.zeros((len(index),) * 2), np.zeros(len(index)), np.zeros(len(index))
    elements = {name: (*_element(model, name), [index[key] for key in keys]) for name, keys in ends.items()}
    for turn, stiffness, loads, where in elements.values():
        matrix[np.ix_(where, where)] += turn.T @ stiffness @ turn
        forces[where] += turn.T @ loads
    moved, springs = np.zeros(len(index)), np.zeros(len(index))
    for load in model.get("loads", ()):
        for way, force, shift in zip(WAYS, ("Fx", "Fz", "M"), ("ux", "uz", "phi"), strict=True):
            if force in load:
                forces[index[load["node"], way]] += load[force]
            if shift in load:
                moved[index[load["support"], way]] += load[shift]
    fixed = [index[node, way] for node, support in model["supports"].items() for way in support.get("fix", ())]
    for node, support in model["supports"].items():
        for way, value in support.get("springs", {}).items():
            springs[index[node, way]] = value
    free = [number for number in index.values() if number not in fixed]
    shifts[fixed] = moved[fixed]
    right = forces + springs * moved - matrix @ shifts
    shifts[free] = np.linalg.solve((matrix + np.diag(springs))[np.ix_(free, free)], right[free])
    reactions, results = matrix @ shifts - forces, {}
    for (node, way), number in index.items():
        if node in model["nodes"]:
            results[f"{node}.{('ux', 'uz', 'phi')[WAYS.index(way)]}"] = shifts[number]
            results[f"{node}.{('Rx', 'Rz', 'RM')[WAYS.index(way)]}"] = reactions[number]
    for name, (turn, stiffness, loads, where) in elements.items():
        cut = stiffness @ turn @ shifts[where] - loads
        for side, sign in ((0, -1), (1, 1)):
            results |= {f"{name}.{force}@{side}": sign * cut[3 * side + row] for row, force in enumerate("NQM")}
            results[f"{name}.phi@{side}"] = shifts[where[3 * side + 2]]
    return results
