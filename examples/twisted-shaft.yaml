# A shaft that is clamped on the left, under a distributed and a single torque.
kind: shaft
given: {GI_T: 10000 kNm^2}
stretches:
  - {length: 2 m, GIT: GI_T}
  - {length: 4 m, GIT: GI_T, mT: 5 kNm/m}
  - {length: 2 m, GIT: GI_T, MT: 30 kNm}
