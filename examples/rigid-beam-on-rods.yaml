# A rigid beam on a pin and two rods. The upright rod is made half a millimetre too short.
kind: structure
given: {F: 30 kN, l: 50 cm, E: 210000 N/mm^2, A: 200 mm^2, delta: 0.5 mm}
nodes: {B: [0, 0], C: [2*l, 0], D: [4*l, 0], G: [6*l, 0], K: [2*l, -3*l], P: [0, 3*l]}
members:
  BC: {from: B, to: C}
  CD: {from: C, to: D}
  DG: {from: D, to: G}
  upright: {from: K, to: C, type: bar, E: E, A: A}
  inclined: {from: P, to: D, type: bar, E: E, A: 2*A}
supports:
  B: {fix: [x, z]}
  K: {fix: [x, z]}
  P: {fix: [x, z]}
loads:
  - {node: G, Fz: F}
  - {member: upright, misfit: -delta}
ask: [upright.N, inclined.N, upright.sigma, inclined.sigma, G.uz]
