description: N, Q and M of a determinate beam or frame as functions and diagrams, and the largest moment with its place
gallery: {title: Schnittgrößen, course: Technische Mechanik I, topic: Statik}
points: 16
options:
  system: {default: any, description: "beam, frame, or any of the two"}
  regions: {default: 3, description: "2 or 3; the functions are asked in two of them"}
  hinge: {default: false, description: "the system has a hinge and a fourth reaction; it then has three regions"}
  line_load: {default: any, description: "uniform, triangular or any"}
  sketches: {default: false, description: "also ask for the diagrams, which a person marks"}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {system: beam, regions: 2, line_load: uniform}, hard: {system: frame, hinge: true}}
ranges:
  span: {unit: m, values: [4, 5, 6, 8]}
  overhang: {unit: m, values: [1, 2, 2, 3]}
  height: {unit: m, values: [2, 3, 4]}
  q_0: {unit: kN/m, values: [2, 3, 4, 5, 6, 8, 10, 12]}
  F: {unit: kN, values: [4, 5, 6, 8, 10, 12, 15, 16, 18, 20, 24, 30]}
