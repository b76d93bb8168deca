# Source 003, Aufgabe 75
kind: structure
given: {F: 5, l: 2, EA: 900}
nodes:
  A: [2*l, 0]
  E: [l, 0]
  D: [0, 0]
  B: [l, l]
  C: [0, l]
members:
  AB: {from: A, to: B, type: bar, EA: EA}
  AE: {from: A, to: E, type: bar, EA: EA}
  BE: {from: B, to: E, type: bar, EA: EA}
  ED: {from: E, to: D, type: bar, EA: EA}
  EC: {from: E, to: C, type: bar, EA: EA}
  BC: {from: B, to: C, type: bar, EA: EA}
  DC: {from: D, to: C, type: bar, EA: EA}
supports:
  C: {fix: [x, z]}
  D: {fix: [x]}
  B: {fix: [z]}
loads:
  - {node: A, Fz: F}
ask: [B.Rz, DC.N@0, AB.N@0, A.uz]
