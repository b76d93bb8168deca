# Source 004, Aufgabe 1.6
kind: structure
nodes:
  a: [0, 0]
  b: [3, 0]
  c: [6, 0]
  d: [8, 0]
members:
  ab: {from: a, to: b, EI: 1}
  bc: {from: b, to: c, EI: 1}
  cd: {from: c, to: d, EI: 1}
supports:
  a: {fix: [x, z]}
  d: {fix: [z]}
loads:
  - {node: b, Fz: 60}
  - {node: c, Fz: 40}
ask: [d.Rz, b.uz, c.uz]
