# Source 004, Aufgabe 3.5
kind: structure
nodes:
  a: [0, 0]
  p: [2, 0]
  b: [6, 0]
  c: [10, 0]
  d: [6, 3]
members:
  ap: {from: a, to: p, EI: 10000, alpha: '1.2e-5'}
  pb: {from: p, to: b, EI: 10000, alpha: '1.2e-5'}
  bc: {from: b, to: c, EI: 4000, alpha: '1.2e-5'}
  bd: {from: b, to: d, EI: 4000, alpha: '1.2e-5'}
supports:
  a: {fix: [z]}
  c: {fix: [x, z, phi]}
  d: {fix: [x, z]}
loads:
  - {node: p, Fz: 50}
  - {node: b, M: 30}
ask: [pb.M@1, bc.M@0, bc.M@1]
