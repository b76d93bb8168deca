# A cantilever with a rigid lever, which a rod ties back to the wall.
kind: structure
given: {M_0: null, l: null, EI: null, EA: null, alpha_T: null}
nodes: {A: [0, 0], B: [l, 0], C: [2*l, 0], Q: [l, l], P: [0, l]}
members:
  AB: {from: A, to: B, EI: EI, EA: EA}
  BC: {from: B, to: C, EI: EI, EA: EA}
  BQ: {from: B, to: Q}
  PQ: {from: P, to: Q, type: bar, EA: EA, alpha: alpha_T}
supports:
  A: {fix: [x, z, phi]}
  P: {fix: [x, z]}
loads:
  - {node: C, M: M_0}
method: beam-with-thermal-rod
ask: [PQ.N@0, C.uz]
