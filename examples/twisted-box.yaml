# A thin-walled box under a shear force, a bending moment and a torque. In P the two shear flows add, in R they oppose.
kind: section
given: {a: 50 mm, t: 4 mm, F: 10 kN}
parts:
  - {wall: [[-a, -2*a], [a, -2*a], [a, 2*a], [-a, 2*a], [-a, -2*a]], t: t}
forces: {Q_z: 6*F, M_y: -30*F*a, M_T: 8*F*a}
stress_at: {P: [a, -a], R: [-a, 0]}
ask: [I_y, I_T, P.sigma, P.tau, P.sigma_v, R.tau]
