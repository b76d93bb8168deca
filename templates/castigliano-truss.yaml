description: The strain energy of a truss, and from it a natural frequency or the stiffer of two designs
gallery: {title: Castigliano am Fachwerk, course: Technische Mechanik II, topic: Energiemethoden}
points: 25
options:
  task: {default: vibration, description: "vibration (once indeterminate), or designs (two determinate trusses)"}
  bars: {default: 7, description: "the number of bars: 7 to 9"}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {task: designs}, hard: {bars: 9}}
ranges:
  l: {unit: m, values: [1, 1.2, 1.5, 2, 2.5, 3]}
  # For panels of 4 l by 3 l
  l_small: {unit: m, values: [0.4, 0.5, 0.6, 0.75, 0.8, 1]}
  F: {unit: kN, values: [6, 8, 9, 10, 12, 15, 16, 18, 20, 24, 25, 30]}
  EA: {unit: kN, values: [10000, 12000, 15000, 20000, 25000, 30000, 40000, 50000, 60000, 80000, 100000]}
  m: {unit: kg, values: [400, 500, 600, 800, 1000, 1200, 1500, 2000]}
