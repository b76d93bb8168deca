"""The direct stiffness method in NumPy, on a structure file with plain numbers. It shares no code with the product."""

import numpy as np
import sympy

WAYS = ("x", "z", "phi")
RIGID = 1e9
GAUSS = np.polynomial.legendre.leggauss(6)


def _line_load(written, share, length):
    if isinstance(written, str):
        return float(sympy.S(written.replace("^", "**")).subs("x", share * length))
    return np.interp(share, [0, 1], np.broadcast_to(written, 2))


def _turned(angle):
    """Takes x and z to the axes that are turned counter-clockwise on the page, where z points down."""
    turn = np.radians(float(angle.removesuffix("°")))
    return np.array([[np.cos(turn), -np.sin(turn)], [np.sin(turn), np.cos(turn)]])


def _element(model, name):
    """Rotation, local stiffness and consistent loads, for u, w and φ = -w' at both ends."""
    member = model["members"][name]
    (x0, z0), (x1, z1) = model["nodes"][member["from"]], model["nodes"][member["to"]]
    length = np.hypot(x1 - x0, z1 - z0)
    cos, sin = (x1 - x0) / length, (z1 - z0) / length
    turn = np.kron(np.eye(2), [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    ea, ei, n = member.get("EA", RIGID), member.get("EI", RIGID if member.get("type", "beam") == "beam" else 1), length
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
        for share, weight in zip((GAUSS[0] + 1) / 2, GAUSS[1] * n / 2, strict=True):
            qx, qz, qn = (_line_load(load.get(key, 0), share, n) for key in ("qx", "qz", "qn"))
            qx, qz = (qx * abs(sin), qz * abs(cos)) if load.get("projected") else (qx, qz)
            rest = 1 - share
            hermite = [rest**2 * (1 + 2 * share), -n * share * rest**2, share**2 * (1 + 2 * rest), n * share**2 * rest]
            loads[axial] += weight * (cos * qx + sin * qz) * np.array([rest, share])
            loads[bending] += weight * (qn + cos * qz - sin * qx) * np.array(hermite)
        loads[axial] += ea * member.get("alpha", 0) * load.get("T", 0) * np.array([-1, 1])
        loads[[2, 5]] += ei * member.get("alpha", 0) * load.get("dT", 0) / member.get("h", 1) * np.array([-1, 1])
    return turn, stiffness, loads


def _links(name, member, turn):
    """For each of the six local movements of the ends, its factor for each unknown."""
    rows = []
    for side in ("from", "to"):
        node, freed = member[side], {*member.get("releases", {}).get(side, ())}
        if member.get("type", "beam") != "beam" or side in member.get("hinges", ()):
            freed.add("M")
        for row, force in enumerate("NQM"):
            joined = {(node, "phi"): 1} if force == "M" else {(node, "x"): turn[row, 0], (node, "z"): turn[row, 1]}
            rows.append({((name, side), force): 1} if force in freed else joined)
    return rows


def solve(model):
    """Every quantity of a node or at a member's end, by its name."""
    elements = {name: _element(model, name) for name in model["members"]}
    links = {name: _links(name, model["members"][name], turn) for name, (turn, _, _) in elements.items()}
    keys = [(node, way) for node in model["nodes"] for way in "xz"]
    keys += [key for rows in links.values() for row in rows for key in row]
    index = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    matrix, forces, shifts = np.zeros((len(index),) * 2), np.zeros(len(index)), np.zeros(len(index))
    links = {name: np.array([[row.get(key, 0) for key in index] for row in rows]) for name, rows in links.items()}
    for name, (_, stiffness, loads) in elements.items():
        matrix += links[name].T @ stiffness @ links[name]
        forces += links[name].T @ loads
    moved, springs = np.zeros(len(index)), np.zeros(len(index))
    for load in model.get("loads", ()):
        if "F" in load:
            forces[[index[load["node"], way] for way in "xz"]] += load["F"] * _turned(load["angle"])[0]
        for way, force, shift in zip(WAYS, ("Fx", "Fz", "M"), ("ux", "uz", "phi"), strict=True):
            if force in load:
                forces[index[load["node"], way]] += load[force]
            if shift in load:
                moved[index[load["support"], way]] += load[shift]
    own = np.eye(len(index))  # from the global directions to those of the supports
    for node, support in model["supports"].items():
        where = [index[node, way] for way in "xz"]
        own[np.ix_(where, where)] = _turned(support.get("angle", "0°"))
    matrix, forces = own @ matrix @ own.T, own @ forces
    fixed = [index[node, way] for node, support in model["supports"].items() for way in support.get("fix", ())]
    for node, support in model["supports"].items():
        for way, value in support.get("springs", {}).items():
            springs[index[node, way]] = value
    free = [number for number in index.values() if number not in fixed]
    shifts[fixed] = moved[fixed]
    right = forces + springs * moved - matrix @ shifts
    shifts[free] = np.linalg.solve((matrix + np.diag(springs))[np.ix_(free, free)], right[free])
    reactions = matrix @ shifts - forces
    results = {f"{node}.R": reactions[index[node, "z"]] for node in model["supports"]}
    reactions, shifts = own.T @ reactions, own.T @ shifts
    for (node, way), number in index.items():
        if node in model["nodes"]:
            results[f"{node}.{('ux', 'uz', 'phi')[WAYS.index(way)]}"] = shifts[number]
            results[f"{node}.{('Rx', 'Rz', 'RM')[WAYS.index(way)]}"] = reactions[number]
    for name, (turn, stiffness, loads) in elements.items():
        local = links[name] @ shifts
        cut = stiffness @ local - loads
        for side, sign in ((0, -1), (1, 1)):
            results |= {f"{name}.{force}@{side}": sign * cut[3 * side + row] for row, force in enumerate("NQM")}
            results |= {f"{name}.F{way}@{side}": (turn.T @ cut)[3 * side + row] for row, way in enumerate("xz")}
            results |= {f"{name}.w@{side}": local[3 * side + 1], f"{name}.phi@{side}": local[3 * side + 2]}
    return results


def inside(model, name, share):
    """N, Q, M, w and phi at a share of a beam's length, from a solution with one more node there."""
    member, others = model["members"][name], {key: each for key, each in model["members"].items() if key != name}
    start, end = (np.array(model["nodes"][member[side]], dtype=float) for side in ("from", "to"))

    def half(kept, cut):
        releases = {kept: member.get("releases", {}).get(kept, [])}
        return member | {cut: "+", "releases": releases, "hinges": [kept] if kept in member.get("hinges", ()) else []}

    def on_half(written, first, last):
        if isinstance(written, str):
            return written.replace("x", f"(x + {first * np.linalg.norm(end - start)})")
        return [_line_load(written, place, 0) for place in (first, last)]

    loads = [load for load in model["loads"] if load.get("member") != name]
    for load in (load for load in model["loads"] if load.get("member") == name):
        for piece, places in (("<", (0, share)), (">", (share, 1))):
            spread = {key: on_half(load[key], *places) for key in ("qx", "qz", "qn") if key in load}
            loads.append(load | spread | {"member": piece})
    nodes = model["nodes"] | {"+": start + share * (end - start)}
    members = others | {"<": half("from", "to"), ">": half("to", "from")}
    results = solve(model | {"nodes": nodes, "members": members, "loads": loads})
    return {quantity: results[f"<.{quantity}@1"] for quantity in ("N", "Q", "M", "w", "phi")}
