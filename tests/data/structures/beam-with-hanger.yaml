# Source 004, Aufgabe 2.6
kind: structure
nodes:
  a: [0, 0]
  b: [4, 0]
  c: [8, 0]
  d: [0, -3]
members:
  ab: {from: a, to: b, EI: 1}
  bc: {from: b, to: c, EI: 1}
  db: {from: d, to: b, type: bar, EA: 2}
supports:
  a: {fix: [x, z]}
  c: {fix: [z]}
  d: {fix: [x, z]}
loads:
  - {member: ab, qz: [25, 25]}
ask: [bc.M@0]
