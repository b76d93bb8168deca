# A round tube under an upward force and a torque; P lies on top, half-way along.
kind: tube
given: {l: 0.5 m, r: 50 mm, t: 1 mm, F: 10 N, M_T: 5 Nm}
length: l
section: {r: r, t: t}
loads: {Fz: -F, Mx: -M_T}
point: {x: l/2, side: top}
