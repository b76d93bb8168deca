# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: thermal-bar
given: {l: 900 mm, E: 210000 N/mm^2, A: 900 mm^2, alpha_T: 0.000012 K^-1, DeltaT_0: 80 K, delta: alpha_T*DeltaT_0*l/8}
stretches:
  - {length: 3*l/5, E: E, A: 3*A/2, alpha: alpha_T, T: [0, DeltaT_0]}
  - {length: 2*l/5, E: E, A: A, alpha: alpha_T}
gap: delta
pinned:
  format: 1
  layout: rising@I/section@I/gap
  sketches: true
  points: 10
  units: {delta: mm}
