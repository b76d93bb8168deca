description: The diameter or the largest bending stress of a shaft, or the strongest rectangle from a round bar
gallery: {title: Bemessung auf Biegung, course: Technische Mechanik II, topic: Spannungen}
points: 12
options:
  task: {default: diameter, description: "diameter, stress or rectangle"}
  section: {default: plain, description: "of the shaft: solid, hollow, plain (either of these) or stepped"}
  sketches: {default: false, description: "also ask for the shaft's moment diagram, which a person marks"}
  point_load:
    default: any
    description: "on a shaft: force for two forces, or any"
    without: {force: [moment]}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {section: solid, point_load: force}, hard: {section: stepped}}
ranges:
  l: {unit: m, values: [0.15, 0.2, 0.25, 0.3, 0.4, 0.5]}
  F: {unit: kN, values: [2, 3, 4, 5, 6, 8, 10, 12, 15, 20]}
  d: {unit: mm, values: [30, 35, 40, 45, 50, 55, 60, 70, 80, 90, 100]}
  sigma_zul: {unit: N/mm^2, values: [80, 100, 120, 140, 150, 160, 180, 200]}
  D: {unit: mm, values: [60, 70, 75, 80, 90, 100, 110, 120, 140, 150]}
  l_bar: {unit: m, values: [1.2, 1.5, 1.8, 2, 2.4, 3]}
