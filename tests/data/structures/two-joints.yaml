# Source 004, Aufgabe 3.6
kind: structure
nodes:
  a: [0, 0]
  b: [3, 0]
  p: [6, 0]
  c: [8, 0]
  d: [12, 0]
members:
  ab: {from: a, to: b, EI: 1}
  bp: {from: b, to: p, EI: 1.5}
  pc: {from: p, to: c, EI: 1.5}
  cd: {from: c, to: d, EI: 1}
supports:
  a: {fix: [z]}
  b: {fix: [z]}
  c: {fix: [z]}
  d: {fix: [x, z, phi]}
loads:
  - {member: ab, qz: [30, 10]}
  - {node: p, Fz: 25}
  - {member: pc, qz: [10, 10]}
  - {member: cd, qz: [10, 10]}
ask: [ab.M@1, cd.M@0, cd.M@1]
