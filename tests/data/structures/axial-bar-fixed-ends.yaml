# Source 004, Aufgabe 1.4
kind: structure
nodes:
  a: [0, 0]
  b: [1.5, 0]
  c: [2.5, 0]
  d: [4.5, 0]
  e: [6, 0]
  f: [7, 0]
members:
  ab: {from: a, to: b, EI: 1, EA: 1}
  bc: {from: b, to: c, EI: 1, EA: 1}
  cd: {from: c, to: d, EI: 1, EA: 1}
  de: {from: d, to: e, EI: 1, EA: 1}
  ef: {from: e, to: f, EI: 1, EA: 1}
supports:
  a: {fix: [x, z]}
  f: {fix: [x, z]}
loads:
  - {node: b, Fx: 25}
  - {member: cd, qx: [-10, -10]}
  - {node: e, Fx: 40}
ask: [ab.N@0, ef.N@0, b.ux, d.ux]
