# Source 004, Aufgabe 3.1
kind: structure
nodes:
  a: [0, 0]
  p: [3, 0]
  b: [5, 0]
  c: [9, 0]
members:
  ap: {from: a, to: p, EI: 6000, alpha: '1.2e-5', h: 0.25}
  pb: {from: p, to: b, EI: 6000, alpha: '1.2e-5', h: 0.25}
  bc: {from: b, to: c, EI: 6000, alpha: '1.2e-5', h: 0.25}
supports:
  a: {fix: [x, z, phi]}
  b: {fix: [z]}
  c: {fix: [z]}
loads:
  - {node: p, Fz: 20}
  - {member: bc, qz: [12, 12]}
ask: [ap.M@0, bc.M@0]
