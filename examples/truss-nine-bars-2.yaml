# A determinate truss whose middle diagonal rises to the right.
kind: structure
given: {P: null, l: null, EA: null}
nodes: {A: [0, 0], B: [l, 0], C: [2*l, 0], D: [3*l, 0], E: [2*l, -l], F: [l, -l]}
members:
  AB: {from: A, to: B, type: bar, EA: EA}
  BC: {from: B, to: C, type: bar, EA: EA}
  CD: {from: C, to: D, type: bar, EA: EA}
  AF: {from: A, to: F, type: bar, EA: EA}
  BF: {from: B, to: F, type: bar, EA: EA}
  BE: {from: B, to: E, type: bar, EA: EA}
  CE: {from: C, to: E, type: bar, EA: EA}
  DE: {from: D, to: E, type: bar, EA: EA}
  FE: {from: F, to: E, type: bar, EA: EA}
supports:
  A: {fix: [z]}
  D: {fix: [x, z]}
loads:
  - {node: B, Fz: P}
ask: [A.Rz, BF.N@0, BE.N@0, B.uz]
