# Source 000, Aufgabe 4
kind: structure
given: {q_0: 3, l: 2, EI: 700}
nodes:
  A: [0, 0]
  B: [l, 0]
  C: [2*l, 0]
  D: [2*l, l/2]
members:
  AB: {from: A, to: B, EI: EI}
  BC: {from: B, to: C, EI: EI}
  CD: {from: C, to: D, EI: EI}
supports:
  A: {fix: [x, z, phi]}
  B: {fix: [z]}
loads:
  - {member: AB, qz: [q_0, q_0]}
  - {node: D, Fx: q_0*l}
ask: [A.Rz, AB.M@0, BC.M@0, C.uz]
