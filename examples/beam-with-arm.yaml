# A propped cantilever with an overhang and an arm that hangs down from it.
kind: structure
given: {q_0: null, l: null, F: q_0*l, EI: null}
nodes: {A: [0, 0], B: [l, 0], C: [2*l, 0], D: [2*l, l/2]}
members:
  AB: {from: A, to: B, EI: EI}
  BC: {from: B, to: C, EI: EI}
  CD: {from: C, to: D, EI: EI}
supports:
  A: {fix: [x, z, phi]}
  B: {fix: [z]}
loads:
  - {member: AB, qz: [q_0, q_0]}
  - {node: D, Fx: F}
ask: [A.Rz, A.RM, B.Rz, C.uz]
