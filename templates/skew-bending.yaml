description: Principal axes, deflection, neutral axis and largest stress of an unsymmetric beam
gallery: {title: Schiefe Biegung, course: Technische Mechanik II, topic: Biegung}
points: 20
options:
  sketches: {default: false, description: "also ask for the neutral axis in a drawing, which a person marks"}
  load:
    default: any
    description: "force, line or any"
    without: {force: [uniform], line: [force]}
  difficulty:
    default: medium
    description: "easy or medium"
    sets: {easy: {load: force, parts: 3}}
ranges:
  l: {unit: m, values: [1, 1.2, 1.5, 2, 2.4, 2.5, 3]}
  E: {unit: N/mm^2, values: [210000, 200000, 70000]}
  F: {unit: kN, values: [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40]}
  q_0: {unit: kN/m, values: [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40]}
