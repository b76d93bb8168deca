# A hollow steel column, clamped at its foot and pinned at its head.
kind: buckling
ends: [clamp, pin]
length: 4 m
E: 210 GPa
parts:
  - {rectangle: [60 mm, 100 mm]}
  - {rectangle: [50 mm, 90 mm], hole: true}
F: 80 kN
