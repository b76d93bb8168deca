# Source 003, Aufgabe 71
kind: structure
given: {q_0: 3, l: 2, EI: 700}
nodes:
  O: [0, 0]
  A: [l, 0]
  B: [3*l, 0]
members:
  OA: {from: O, to: A, EI: EI}
  AB: {from: A, to: B, EI: EI}
supports:
  O: {fix: [x, z, phi]}
  B: {fix: [phi]}
loads:
  - {member: OA, qz: [q_0, q_0]}
  - {member: AB, qz: [q_0, q_0]}
ask: [A.uz, AB.M@1]
