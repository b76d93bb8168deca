# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: structure
given: {a: 1 m, F: 5 kN}
nodes:
  A: [0, 0]
  B: [12*a, 0]
  C: [3*a, 0]
  D: [3*a, -2*a]
  G: [6*a, 0]
  H: [6*a, -2*a]
  K: [9*a, 0]
  L: [9*a, -2*a]
  M: [12*a, -2*a]
members:
  CD: {from: C, to: D, type: bar}
  AC: {from: A, to: C, type: bar}
  AD: {from: A, to: D, type: bar}
  GH: {from: G, to: H, type: bar}
  CG: {from: C, to: G, type: bar}
  CH: {from: C, to: H, type: bar}
  DH: {from: D, to: H, type: bar}
  KL: {from: K, to: L, type: bar}
  GK: {from: G, to: K, type: bar}
  HK: {from: H, to: K, type: bar}
  HL: {from: H, to: L, type: bar}
  BM: {from: B, to: M, type: bar}
  KB: {from: K, to: B, type: bar}
  LB: {from: L, to: B, type: bar}
  LM: {from: L, to: M, type: bar}
supports:
  A: {fix: [x, z]}
  B: {fix: [z]}
loads:
  - {node: C, Fz: F}
  - {node: H, Fz: F}
  - {node: M, Fx: -3*F}
ask: [A.Rx, A.Rz, B.Rz, AC.N@0, DH.N@0, GK.N@0, HK.N@0, HL.N@0]
method: truss-forces
pinned:
  format: 1
  layout: UIUIDIDI/xz@0l+z@4l/Fx@4u+Fz@1l+Fz@2u
  task: truss-by-joints-and-cut
  sketches: true
  zero_groups: [[CD, AC, AD, GH, CG, CH, DH], [KL, GK, HK, HL, BM, KB, LB, LM]]
  by_joints: [AC, DH]
  by_cut: [GK, HK, HL]
  points: 10
