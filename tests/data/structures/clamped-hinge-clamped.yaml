# Source 004, Aufgabe 3.3
kind: structure
nodes:
  a: [0, 0]
  b: [3, 0]
  c: [7, 0]
members:
  ab: {from: a, to: b, EI: 5000, hinges: [to]}
  bc: {from: b, to: c, EI: 5000}
supports:
  a: {fix: [x, z, phi]}
  c: {fix: [x, z, phi]}
loads:
  - {node: b, Fz: 10}
ask: [ab.M@0, b.uz]
