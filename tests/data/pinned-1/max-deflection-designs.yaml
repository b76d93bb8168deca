# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: structure
given: {l: 3 m, q_0: 5 kN/m, EI: 8000 kNm^2}
nodes: {A: [0, 0], B: [l, 0], C: [2*l, 0]}
members:
  AB: {from: A, to: B, EI: EI}
  BC: {from: B, to: C, EI: EI}
supports:
  A: {fix: [x, z]}
  C: {fix: [z]}
loads:
  - {member: AB, qz: [0, q_0]}
  - {member: BC, qz: [q_0, 2*q_0]}
ask: [B.uz]
method: foeppl-beam
pinned:
  format: 1
  layout: held@AC/rising+stiff@AB
  task: two-beams
  second:
    nodes: {A: [0, 0], B: [l, 0], C: [2*l, 0]}
    members: {AB: {from: A, to: B, EI: 3*EI}, BC: {from: B, to: C, EI: EI}}
    supports: {A: {fix: [x, z]}, C: {fix: [z]}}
    loads: [{member: AB, qz: [0, q_0]}, {member: BC, qz: [q_0, 2*q_0]}]
  points: 10
