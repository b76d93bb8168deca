# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: structure
given: {l: 1 m, F: 30 kN, EA: 60000 kN}
nodes: {A: [0, 0], B: [8*l, 0], C: [4*l, 0], D: [4*l, -3*l], G: [8*l, -3*l]}
members:
  AC: {from: A, to: C, type: bar, EA: 3*EA}
  AD: {from: A, to: D, type: bar, EA: EA}
  CD: {from: C, to: D, type: bar, EA: EA}
  CB: {from: C, to: B, type: bar, EA: 3*EA}
  CG: {from: C, to: G, type: bar, EA: EA}
  DG: {from: D, to: G, type: bar, EA: 3*EA}
  BG: {from: B, to: G, type: bar, EA: EA}
supports:
  A: {fix: [z]}
  B: {fix: [x, z]}
loads:
  - {node: D, Fz: F}
ask: [D.uz]
method: castigliano-truss
pinned:
  format: 1
  layout: UIUI/xz@2l+z@0l/Fz@D/stiff-chords/DB
  task: two-trusses
  second:
    nodes: {A: [0, 0], B: [8*l, 0], C: [4*l, 0], D: [4*l, -3*l], G: [8*l, -3*l]}
    members:
      AC: {from: A, to: C, type: bar, EA: 3*EA}
      AD: {from: A, to: D, type: bar, EA: EA}
      CD: {from: C, to: D, type: bar, EA: EA}
      CB: {from: C, to: B, type: bar, EA: 3*EA}
      DB: {from: D, to: B, type: bar, EA: EA}
      DG: {from: D, to: G, type: bar, EA: 3*EA}
      BG: {from: B, to: G, type: bar, EA: EA}
    supports: {A: {fix: [z]}, B: {fix: [x, z]}}
    loads: [{node: D, Fz: F}]
  points: 10
