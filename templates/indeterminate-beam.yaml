description: The deflection line of a once indeterminate beam from EI w'''' = q
gallery: {title: Biegelinie, course: Technische Mechanik II, topic: Biegung}
points: 25
options:
  fields: {default: 2, description: "the number of fields: 2 or 3"}
  sketches: {default: false, description: "also ask for the diagrams of Q, M and w, which a person marks"}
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
    sets: {easy: {line_load: uniform, point_load: force}, hard: {fields: 3}}
ranges:
  l: {unit: m, values: [1.5, 2, 2.4, 2.5, 3, 4]}
  q_0: {unit: kN/m, values: [3, 4, 5, 6, 8, 9, 10, 12, 14, 15, 16, 18, 20, 24]}
  EI:
    unit: kNm^2
    values: [400, 600, 800, 1000, 1200, 1500, 2000, 2500, 3000, 4000, 5000, 6000, 8000, 10000, 12000, 15000, 20000,
             25000, 30000, 40000, 50000, 60000, 80000]
