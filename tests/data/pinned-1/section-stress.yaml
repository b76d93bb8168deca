# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: section
given: {N: 350 kN, Q_z: 160 kN, M_y: 35 kNm}
parts:
  - {rectangle: [8 cm, 2 cm], at: [0, 1 cm]}
  - {rectangle: [2 cm, 16 cm], at: [3 cm, 10 cm]}
  - {rectangle: [2 cm, 16 cm], at: [-3 cm, 10 cm]}
forces: {N: N, Q_z: Q_z, M_y: M_y}
stress_at: {P: [3 cm, 2 cm]}
pinned:
  format: 1
  layout: channel-upright/tension/sagging/P-above
  task: section-stress
  unit: cm
  sketches: true
  points: 10
