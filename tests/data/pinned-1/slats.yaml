# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: structure
given: {l: 0.3 m, q_0: 2 N/m, G: 2*q_0*l, EI: 50 Nm^2}
nodes: {A: [0, 0], B: [l, 0], C: [4*l, 0], D: [7*l, 0], K: [8*l, 0]}
members:
  AB: {from: A, to: B, EI: EI}
  BC: {from: B, to: C, EI: EI}
  CD: {from: C, to: D, EI: EI}
  DK: {from: D, to: K, EI: EI}
supports:
  B: {fix: [x, z]}
  D: {fix: [z]}
loads:
  - {member: AB, qz: q_0}
  - {member: BC, qz: q_0}
  - {member: CD, qz: q_0}
  - {member: DK, qz: q_0}
ask: [BC.M@1, C.uz, A.phi]
method: foeppl-beam
pinned:
  format: 1
  layout: slats
  task: slats
  slat: [3, 6]
  points: 10
  units: {G: N}
