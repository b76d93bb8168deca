# Source 003, Aufgabe 72
kind: structure
given: {q_0: 3, l: 2, EI: 700}
nodes:
  A: [0, 0]
  B: [l, 0]
members:
  AB: {from: A, to: B, EI: EI}
supports:
  A: {fix: [x, z, phi]}
  B: {fix: [z]}
loads:
  - {member: AB, qz: [q_0, 0]}
ask: [B.Rz]
