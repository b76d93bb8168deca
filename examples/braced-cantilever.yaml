# An inclined cantilever with a triangle of bars on top, which one more bar ties to the wall.
kind: structure
given: {F: null, a: null, EI: null, EA: null}
nodes: {A: [0, 0], B: [a, -a], C: [2*a, -2*a], P: [a, -3*a], W: [-a, -3*a]}
members:
  AB: {from: A, to: B, EI: EI}
  BC: {from: B, to: C, EI: EI}
  CP: {from: C, to: P, type: bar, EA: EA}
  BP: {from: B, to: P, type: bar, EA: EA}
  WP: {from: W, to: P, type: bar, EA: EA}
supports:
  A: {fix: [x, z, phi]}
  W: {fix: [x, z]}
loads:
  - {node: C, Fz: F}
ask: [CP.N@0]
