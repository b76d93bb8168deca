# A cantilever of Z section, which bends sideways under a vertical force.
kind: section
parts:
  - {rectangle: [2 cm, 16 cm]}
  - {rectangle: [4 cm, 2 cm], at: [3 cm, 7 cm]}
  - {rectangle: [4 cm, 2 cm], at: [-3 cm, -7 cm]}
beam: {supports: cantilever, length: 2 m, E: 200000 N/mm^2, F: 1000 N}
