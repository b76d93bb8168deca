# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: buckling
given: {E: 200000 N/mm^2, alpha_T: 0.000012 K^-1, l: 2.4 m, DeltaT: 15 K}
ends: [clamp, clamp]
length: l
E: E
parts:
  - {rectangle: [48 mm, 4 mm], at: [0, -10 mm]}
  - {rectangle: [8 mm, 16 mm], at: [0, 0]}
  - {rectangle: [48 mm, 4 mm], at: [0, 10 mm]}
alpha: alpha_T
T: DeltaT
pinned:
  format: 1
  layout: clamp-clamp/double-tee-weaky/temperature
  task: column
  unit: mm
  sketches: true
  points: 10
