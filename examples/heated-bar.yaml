# A bar between two walls whose left half is heated, falling linearly to the middle.
kind: thermal-bar
given: {l: null, E: null, A: null, alpha_T: null, DeltaT_0: null}
stretches:
  - {length: l/2, E: E, A: A, alpha: alpha_T, T: [DeltaT_0, 0]}
  - {length: l/2, E: E, A: A, alpha: alpha_T}
