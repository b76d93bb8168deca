# Source 004, Aufgabe 2.1
kind: structure
nodes:
  a: [0, 0]
  p: [4, 0]
  b: [6, 0]
  c: [14, 0]
members:
  ap: {from: a, to: p, EI: 20000, alpha: '1.2e-5', h: 0.3}
  pb: {from: p, to: b, EI: 20000, alpha: '1.2e-5', h: 0.3}
  bc: {from: b, to: c, EI: 20000, alpha: '1.2e-5', h: 0.3}
supports:
  a: {fix: [x, z]}
  b: {fix: [z]}
  c: {fix: [z]}
loads:
  - {member: bc, dT: -30}
ask: [bc.M@0]
