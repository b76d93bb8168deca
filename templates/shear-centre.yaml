description: The shear centre of open thin-walled sections, by the shear flow and by choice
gallery: {title: Schubmittelpunkt, course: Technische Mechanik II, topic: Schub und Torsion}
points: 12
options:
  distance: {default: straight, description: "what is calculated: straight (U, I), round (slit or half tube) or none"}
  positions: {default: 3, description: "for this many sections, 0 to 6, it is chosen among marked points"}
  shapes: {default: "U, L, T, Z, I, slit-tube", description: "those to choose for; half-tube is a further one"}
  sketches: {default: false, description: "also ask for the diagram of the shear flow, which a person marks"}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {distance: none}, hard: {distance: round, positions: 4}}
ranges:
  a: {unit: mm, values: [15, 20, 25, 30, 35, 40, 45, 50, 60, 75]}
  t: {unit: mm, values: [2, 2.5, 3, 4, 5]}
  Q: {unit: kN, values: [4, 5, 6, 8, 10, 12, 15, 20]}
