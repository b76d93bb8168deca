kind: structure
title: Träger mit Kragarm
points: 20

parameters:
  l: {values: [3, 4, 5, 6], unit: m}               # a list
  q_0: {from: 4, to: 12, step: 2, unit: kN/m}      # a range
  a: [l/2, l/3, l/4]                               # derived values
  F: [q_0*l/2, q_0*l]
  M_0: [q_0*l^2/4, q_0*l^2/6]
  EI: {values: [4000, 8000, 12000], unit: kNm^2}

constraints:
  - a >= 1 m
  - A.RM != 0                                      # results may be used too
  - 1 mm <= abs(C.uz) <= a/50

nodes: {A: [0, 0], B: [l, 0], C: [l + a, 0]}
members:
  field: {from: A, to: B, EI: EI}
  arm: {from: B, to: C, EI: EI}

alternatives:
  supports:
    clamp-roller: {supports: {A: {fix: [x, z, phi]}, B: {fix: [z]}}}
    sleeve-pin: {supports: {A: {fix: [z, phi]}, B: {fix: [x, z]}}}
  line load:
    uniform: {loads: [{member: field, qz: q_0}]}
    rising: {loads: [{member: field, qz: [0, q_0]}]}
    falling: {loads: [{member: field, qz: [q_0, 0]}]}
  tip load:
    force: {loads: [{node: C, Fz: F}]}
    moment: {loads: [{node: C, M: -M_0}]}

parts:
  - {text: Berechnen Sie die Lagerreaktionen., ask: [A.Rz, A.RM, B.Rz], points: 12}
  - {text: "Wie weit verschiebt sich das freie Ende?", ask: [C.uz], points: 8}
