description: Place and size of a beam's largest deflection, or the ratio of two load cases or designs
gallery: {title: Größte Durchbiegung, course: Technische Mechanik II, topic: Biegung}
points: 14
options:
  task: {default: extreme, description: "extreme, or the ratio of two loads or of two designs"}
  beam: {default: any, description: "for extreme: moment, overhang, stepped or any"}
  sketches: {default: false, description: "for extreme: also ask for the diagrams, which a person marks"}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {task: loads}, hard: {beam: stepped}}
ranges:
  l: {unit: m, values: [0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.2, 1.5]}
  l_half: {unit: m, values: [1, 1.2, 1.5, 2, 2.5, 3]}
  F: {unit: kN, values: [2, 3, 4, 5, 6, 8, 10, 12, 15, 20]}
  q_0: {unit: kN/m, values: [2, 3, 4, 5, 6, 8, 10, 12]}
  EI:
    unit: kNm^2
    values: [10, 15, 20, 30, 40, 50, 60, 80, 100, 150, 200, 300, 400, 500, 600, 800, 1000, 1500, 2000, 3000, 5000, 8000]
