# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: structure
given: {l: 200 mm, q_0: 40 kN/m, F: 5*q_0*l, E: 200000 N/mm^2, A: 125 mm^2, alpha_T: 0.000012 K^-1, DeltaT: 35 K}
nodes: {B: [-5*l, 0], C: [-3*l, 0], D: [0, 0], G: [0, 2*l], K: [-8*l, 4*l], P: [-3*l, 2*l]}
members:
  BC: {from: B, to: C}
  CD: {from: C, to: D}
  DG: {from: D, to: G}
  rod1: {from: K, to: B, type: bar, E: E, A: A, alpha: alpha_T}
  rod2: {from: P, to: G, type: bar, E: E, A: 3*A}
supports:
  D: {fix: [x, z]}
  K: {fix: [x, z]}
  P: {fix: [x, z]}
loads:
  - {member: BC, qz: q_0}
  - {member: CD, qz: q_0}
  - {node: C, Fz: F}
  - {member: rod1, T: -DeltaT}
ask: [rod1.N@0, rod2.N@0, D.Rz, C.uz, rod1.sigma, rod2.sigma]
method: rods-and-rigid-beam
pinned:
  format: 1
  layout: lever@2/inclined-prop@0+level@3/force@1+uniform@0-2/temperature
  task: structure
  points: 10
