# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: structure
given: {l: 0.3 m, F: 8 kN, EI: 50 kNm^2}
nodes: {A: [0, 0], B: [5*l, 0], C: [6*l, 0]}
members:
  AB: {from: A, to: B, EI: EI}
  BC: {from: B, to: C, EI: EI}
supports:
  A: {fix: [x, z]}
  C: {fix: [z]}
loads:
  - {node: B, M: -F*l}
ask: [A.Rz, A.phi]
method: max-deflection
pinned: {format: 1, layout: held@AC/moment@B-right-cw, task: structure, sketches: true, points: 10}
