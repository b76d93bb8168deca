# A solid T under a normal force, a shear force and a moment. P lies in the web, right below the flange.
kind: section
given: {a: 20 mm}
parts:
  - {rectangle: [3*a, a], at: [0, a/2]}
  - {rectangle: [a, 3*a], at: [0, 5*a/2]}
forces: {N: -48 kN, Q_z: 34 kN, M_y: 3.4 kNm}
stress_at: {P: [0, a], R: [0, 4*a]}
