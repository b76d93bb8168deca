# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: section
given: {a: 75 mm, t: 5 mm, Q: 5 kN}
parts:
  - {wall: [[0, -3*a/2], [0, 3*a/2]], t: t}
  - {wall: [[0, 0], [3*a, 0]], t: t}
  - {wall: [[3*a, -a], [3*a, a]], t: t}
method: shear-centre
pinned:
  format: 1
  layout: I-turned0/T@1/U@2/slit-tube@3
  task: shear-centre
  unit: mm
  sketches: true
  profiles:
    - {kind: T, width: 4, height: 6, quarters: 3, mirrored: true, order: [0, 4, 3, 1, 2]}
    - {kind: U, width: 4, height: 6, quarters: 1, mirrored: true, order: [0, 2, 3, 1, 4]}
    - {kind: slit-tube, width: 5, height: 6, quarters: 1, mirrored: true, order: [2, 0, 1, 4, 3]}
  points: 10
