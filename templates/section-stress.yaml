description: Normal and shear stresses in a built-up section, and the principal stresses at a point
gallery: {title: Spannungen im Querschnitt, course: Technische Mechanik II, topic: Spannungen}
points: 18
options:
  direction: {default: false, description: "also ask for the principal direction in P"}
  equivalent: {default: false, description: "also ask for the von Mises stress in P"}
  sketches: {default: false, description: "also ask for the diagrams of both stresses, which a person marks"}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {parts: 4}, hard: {direction: true, equivalent: true}}
ranges:
  N: {unit: kN, values: [40, 50, 60, 75, 80, 90, 100, 120, 140, 150, 160, 180, 200, 240, 250, 300, 350, 400, 450, 500]}
  Q_z: {unit: kN, values: [30, 40, 45, 50, 60, 70, 75, 80, 90, 100, 120, 140, 150, 160, 180, 200, 240]}
  M_y: {unit: kNm, values: [6, 8, 9, 10, 12, 14, 15, 16, 18, 20, 24, 25, 28, 30, 32, 35, 36, 40, 45, 50, 60]}
