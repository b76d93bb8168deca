# Source 004, Aufgabe 2.5
kind: structure
nodes:
  a: [0, 0]
  b: [0, -4]
  p: [3, -4]
  c: [8, -4]
  d: [8, -1]
members:
  ab: {from: a, to: b, EI: 1}
  bp: {from: b, to: p, EI: 1.8}
  pc: {from: p, to: c, EI: 1.8}
  cd: {from: c, to: d, EI: 1}
supports:
  a: {fix: [x, z]}
  d: {fix: [x, z]}
loads:
  - {member: ab, qx: [5, 5]}
  - {node: p, Fz: 30}
ask: [bp.M@0]
