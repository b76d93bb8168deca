# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: structure
given: {l: 2.5 m, q_0: 20 kN/m, F: q_0*l, EI: 25000 kNm^2}
nodes: {A: [0, 0], B: [l, 0], C: [3*l, 0]}
members:
  AB: {from: A, to: B, EI: EI}
  BC: {from: B, to: C, EI: EI}
supports:
  B: {fix: [z]}
  C: {fix: [x, z, phi]}
loads:
  - {member: BC, qz: [q_0, 0]}
  - {node: A, Fz: F}
ask: [B.Rz, C.Rz, C.RM, B.phi, A.uz]
method: indeterminate-beam
pinned: {format: 1, layout: free-roller-clamp/falling@II+force@A, task: beam-by-fields, sketches: true, points: 10}
