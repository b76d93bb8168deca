# Source 000, Aufgabe 5
kind: structure
given: {F: 5, a: 2, EI: 700, EA: 900}
nodes:
  A: [0, 0]
  B: [a, -a]
  C: [2*a, -2*a]
  P: [a, -3*a]
  W: [-a, -3*a]
members:
  AB: {from: A, to: B, EI: EI}
  BC: {from: B, to: C, EI: EI}
  CP: {from: C, to: P, type: bar, EA: EA}
  BP: {from: B, to: P, type: bar, EA: EA}
  WP: {from: W, to: P, type: bar, EA: EA}
supports:
  A: {fix: [x, z, phi]}
  W: {fix: [x, z]}
loads:
  - {node: C, Fz: F}
ask: [CP.N@0]
