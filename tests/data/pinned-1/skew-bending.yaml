# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: section
given: {l: 2 m, E: 200000 N/mm^2, q_0: 1.5 kN/m}
parts:
  - {polygon: [[0, 0], [-1 cm, 0], [-1 cm, 10 cm], [0, 10 cm]]}
  - {polygon: [[-1 cm, 0], [-6 cm, 0], [-6 cm, 1 cm], [-1 cm, 1 cm]]}
  - {polygon: [[5 cm, 9 cm], [0, 9 cm], [0, 10 cm], [5 cm, 10 cm]]}
method: skew-bending
beam: {supports: cantilever, length: l, E: E, q: q_0}
pinned:
  format: 1
  layout: zed/turned0-mirrored/cantilever-uniform
  task: skew-bending
  unit: cm
  sketches: true
  points: 10
