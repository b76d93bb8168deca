# The two diameters of a shaft with an overhang, for a permitted bending stress.
kind: shaft-design
given: {l: 0.2 m, F: 4 kN}
lengths: [2*l, 2*l, l]
bearings: [A, C]
shoulder: C
loads:
  - {node: B, Fz: 3*F}
  - {node: D, Fz: F}
stress: 120 N/mm^2
