# Source 004, Aufgabe 1.10, load case 2
kind: structure
nodes:
  a: [0, 0]
  b: [2, 0]
  c: [4, 0]
  d: [6, 0]
members:
  ab: {from: a, to: b, EI: 10000, hinges: [to], alpha: '1.2e-5', h: 0.3}
  bc: {from: b, to: c, EI: 10000, alpha: '1.2e-5', h: 0.3}
  cd: {from: c, to: d, EI: 10000, alpha: '1.2e-5', h: 0.3}
supports:
  a: {fix: [x, z, phi]}
  d: {fix: [z]}
loads:
  - {member: ab, dT: -40}
ask: [b.uz]
