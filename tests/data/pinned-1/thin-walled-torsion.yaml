# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: section
given: {a: 15 mm, t: 2 mm, l: 300 mm, G: 80000 N/mm^2, M_0: 200 Nm, tau_zul: 70 N/mm^2}
parts:
  - {wall: [[0, 0], [9*a, 0]], t: 3*t/2}
  - {wall: [[9*a, 0], [5*a, -3*a]], t: t}
  - {wall: [[5*a, -3*a], [0, -3*a]], t: t}
  - {wall: [[0, -3*a], [0, 0]], t: 3*t/2}
method: section-properties
pinned:
  format: 1
  layout: ramp/straight/torques-alike/wall-removed
  task: torsion
  unit: mm
  sketches: true
  torques: [[2, 2], [1, 1]]
  opening: [1, left out]
  points: 10
