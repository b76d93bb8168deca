# Source 004, Aufgabe 2.11
kind: structure
nodes:
  a: [0, 0]
  b: [4, 0]
  c: [10, 0]
  p: [12, 0]
  d: [15, 0]
members:
  ab: {from: a, to: b, EI: 1}
  bc: {from: b, to: c, EI: 1.2}
  cp: {from: c, to: p, EI: 1}
  pd: {from: p, to: d, EI: 1}
supports:
  a: {fix: [x, z]}
  b: {fix: [z]}
  c: {fix: [z]}
  d: {fix: [z]}
loads:
  - {member: bc, qz: [5, 5]}
  - {node: p, Fz: 15}
ask: [bc.M@0, bc.M@1]
