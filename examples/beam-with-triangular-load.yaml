# A propped cantilever whose load falls to zero at the roller.
kind: structure
given: {q_0: null, l: null, EI: null}
nodes: {A: [0, 0], B: [l, 0]}
members:
  AB: {from: A, to: B, EI: EI}
supports:
  A: {fix: [x, z, phi]}
  B: {fix: [z]}
loads:
  - {member: AB, qz: [q_0, 0]}
ask: [B.Rz]
