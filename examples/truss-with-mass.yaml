# The truss of seven bars with a mass in place of its load.
kind: structure
given: {F: null, l: null, EA: null, m: null}
nodes: {A: [2*l, 0], B: [l, l], C: [0, l], D: [0, 0], E: [l, 0]}
members:
  AB: {from: A, to: B, type: bar, EA: EA}
  AE: {from: A, to: E, type: bar, EA: EA}
  BE: {from: B, to: E, type: bar, EA: EA}
  ED: {from: E, to: D, type: bar, EA: EA}
  EC: {from: E, to: C, type: bar, EA: EA}
  BC: {from: B, to: C, type: bar, EA: EA}
  DC: {from: D, to: C, type: bar, EA: EA}
supports:
  B: {fix: [z]}
  C: {fix: [x, z]}
  D: {fix: [x]}
loads:
  - {node: A, Fz: F}
mass: m
ask: [B.Rz, A.uz]
