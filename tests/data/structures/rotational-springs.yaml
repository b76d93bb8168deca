# Source 004, Aufgabe 2.12
kind: structure
nodes:
  a: [0, 0]
  b: [3, 0]
  c: [8, 0]
members:
  ab: {from: a, to: b, EI: 1}
  bc: {from: b, to: c, EI: 3}
supports:
  a: {fix: [x, z], springs: {phi: 1}}
  c: {fix: [z], springs: {phi: 0.5}}
loads:
  - {node: b, Fz: 30}
ask: [ab.M@0, bc.M@1]
