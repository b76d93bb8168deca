# A truss between two pins whose diagonals are softer than its chords.
kind: structure
given: {F: 10 kN, l: 1 m, EA: 50000 kN}
nodes: {a: [0, 0], b: [3*l, -4*l], c: [6*l, 0], d: [9*l, -4*l]}
members:
  ac: {from: a, to: c, type: bar, EA: EA}
  bd: {from: b, to: d, type: bar, EA: EA}
  ab: {from: a, to: b, type: bar, EA: 0.8*EA}
  bc: {from: b, to: c, type: bar, EA: 0.8*EA}
  cd: {from: c, to: d, type: bar, EA: 0.8*EA}
supports:
  a: {fix: [x, z]}
  d: {fix: [x, z]}
loads:
  - {node: c, Fz: F}
ask: [ac.N@0, bd.N@0, ab.N@0, bc.N@0, cd.N@0]
