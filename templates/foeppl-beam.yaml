description: Reactions, a deflection and an angle of a beam in Föppl brackets
gallery: {title: Biegelinie mit Föppl-Klammern, course: Technische Mechanik II, topic: Biegung}
points: 20
options:
  indeterminate: {default: false, description: "true gives a once indeterminate beam"}
  sketches: {default: false, description: "also ask for the diagrams, which a person marks"}
  line_load:
    default: any
    description: "uniform, triangular or any"
    without: {uniform: [rising, falling], triangular: [uniform, wind]}
  point_load:
    default: any
    description: "force, moment or any"
    without: {force: [moment], moment: [force, push, arm]}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {line_load: uniform, point_load: force}, hard: {indeterminate: true}}
shared: [l, q_0, F, M_0, EI]
ranges:
  l_slat: {unit: m, values: [0.2, 0.25, 0.3, 0.4]}
  q_slat: {unit: N/m, values: [2, 3, 4, 5, 6]}
  EI_slat: {unit: Nm^2, values: [1, 2, 4, 5, 8, 10, 15, 20, 30, 50]}
