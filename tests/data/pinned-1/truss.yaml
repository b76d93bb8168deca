# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: structure
given: {l: 1.5 m, F: 8 kN, EA: 50000 kN}
nodes: {A: [l, 0], B: [3*l, 0], C: [0, -l], D: [2*l, 0], G: [2*l, -l]}
members:
  CA: {from: C, to: A, type: bar, EA: EA}
  CG: {from: C, to: G, type: bar, EA: EA}
  AD: {from: A, to: D, type: bar, EA: EA}
  AG: {from: A, to: G, type: bar, EA: EA}
  DG: {from: D, to: G, type: bar, EA: EA}
  DB: {from: D, to: B, type: bar, EA: EA}
  GB: {from: G, to: B, type: bar, EA: EA}
supports:
  A: {fix: [x, z]}
  B: {fix: [z]}
loads:
  - {node: D, Fz: F}
  - {node: C, Fx: -2*F}
ask: [B.Rz, A.Rz, AG.N@0, DB.N@0, GB.N@0, D.uz]
method: truss-virtual-forces
pinned: {format: 1, layout: DUID/xz@1l+z@3l/Fx@0u+Fz@2l, task: truss-with-samples, samples: [GB.N@0], points: 10}
