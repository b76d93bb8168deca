description: Buckling of a column under a force or a temperature, or Euler's four cases compared
gallery: {title: Knicken nach Euler, course: Technische Mechanik II, topic: Stäbe}
points: 12
options:
  task: {default: column, description: "column checks one column; cases compares four bars"}
  load: {default: any, description: "on the column: force, temperature or any"}
  equal: {default: false, description: "true gives the four bars one length and one stiffness"}
  sketches: {default: false, description: "also ask for the buckled shapes, which a person marks"}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {task: cases, equal: true}, hard: {load: temperature}}
ranges:
  l: {unit: m, values: [1, 1.2, 1.5, 1.8, 2, 2.4, 2.5, 3, 3.5, 4, 4.5, 5, 6]}
  l_bar: {unit: m, values: [1.5, 2, 2.4, 3, 4]}
  EI: {unit: kNm^2, values: [40, 50, 60, 80, 100, 120, 150, 200]}
  E: {unit: N/mm^2, values: [210000, 200000]}
  alpha_T: {unit: K^-1, values: [1.2e-5]}
  DeltaT: {unit: K, values: [8, 10, 12, 15, 20, 25, 30, 35, 40]}
  F: {unit: kN, values: [8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100, 120, 150, 200, 250, 300]}
