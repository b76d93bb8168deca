# Source 004, Aufgabe 2.10
kind: structure
nodes:
  a: [0, 0]
  b: [3, -4]
  c: [6, 0]
  d: [9, -4]
members:
  ac: {from: a, to: c, type: bar, EA: 1}
  bd: {from: b, to: d, type: bar, EA: 1}
  ab: {from: a, to: b, type: bar, EA: 0.8}
  bc: {from: b, to: c, type: bar, EA: 0.8}
  cd: {from: c, to: d, type: bar, EA: 0.8}
supports:
  a: {fix: [x, z]}
  d: {fix: [x, z]}
loads:
  - {node: c, Fz: 10}
ask: [ac.N@0, bd.N@0, ab.N@0, bc.N@0, cd.N@0]
