# Source 004, Aufgabe 4.1, unit load at c
kind: structure
nodes:
  a: [0, 0]
  b: [4, 0]
  c: [7, 0]
  d: [10, 0]
members:
  ab: {from: a, to: b, EI: 1}
  bc: {from: b, to: c, EI: 1}
  cd: {from: c, to: d, EI: 1}
supports:
  a: {fix: [x, z]}
  b: {fix: [z]}
  d: {fix: [z]}
loads:
  - {node: c, Fz: 1}
ask: [bc.M@1, bc.M@0, cd.Q@0, bc.Q@0]
