# Source 004, Aufgabe 2.2
kind: structure
nodes:
  a: [0, 0]
  b: [3, 0]
  c: [5, 0]
  d: [9, 0]
members:
  ab: {from: a, to: b, EI: 8000, hinges: [to]}
  bc: {from: b, to: c, EI: 8000}
  cd: {from: c, to: d, EI: 16000/3}
supports:
  a: {fix: [x, z, phi]}
  c: {fix: [z]}
  d: {fix: [z]}
loads:
  - {support: c, uz: 0.02}
ask: [cd.M@0]
