# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: shaft-design
given: {l: 0.15 m, F: 15 kN, sigma_zul: 140 N/mm^2}
lengths: [2*l, l, l]
bearings: [B, D]
loads:
  - {node: A, Fz: 3*F}
  - {node: C, Fz: F}
stress: sigma_zul
shoulder: C
pinned: {format: 1, layout: held@BD/down@A+down@C/stepped@C, points: 10}
