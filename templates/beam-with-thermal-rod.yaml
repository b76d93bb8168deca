description: The force in a rod that holds a beam through a lever, and the temperature that cancels a deflection
gallery: {title: Balken mit erwärmtem Stab, course: Technische Mechanik II, topic: Biegung}
points: 20
options:
  sketches: {default: false, description: "also ask for the diagrams, which a person marks"}
  load:
    default: any
    description: "force, moment, line or any"
    without: {force: [moment, uniform], moment: [force, uniform], line: [force, moment]}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {load: force, parts: 2}, hard: {load: line}}
ranges:
  l: {unit: m, values: [0.8, 1, 1.2, 1.5, 2]}
  F: {unit: kN, values: [2, 3, 4, 5, 6, 8, 10, 12]}
  M_0: {unit: kNm, values: [2, 3, 4, 5, 6, 8, 10]}
  q_0: {unit: kN/m, values: [2, 3, 4, 5, 6, 8]}
  EI: {unit: kNm^2, values: [600, 800, 1000, 1500, 2000, 3000]}
  EA: {unit: kN, values: [20000, 30000, 40000, 50000, 60000, 80000]}
  alpha_T: {unit: K^-1, values: [1.2e-5, 1.6e-5, 2.4e-5]}
