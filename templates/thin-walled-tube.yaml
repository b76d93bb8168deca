description: Stresses at a point of a round or box tube under bending and torsion
gallery: {title: Dünnwandiges Rohr, course: Technische Mechanik II, topic: Spannungen}
points: 16
options:
  hypothesis: {default: mises, description: "the equivalent stress: mises or tresca"}
  sketches: {default: false, description: "also ask for the stress elements and Mohr's circle, which a person marks"}
  section:
    default: any
    description: "round, box or any"
    without: {round: [box], box: [round]}
  torsion:
    default: any
    description: "from a torque, from the force on an arm, from both, or any"
    without: {torque: [ey, ez], arm: [Mx], both: [Fx]}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {section: round, torsion: torque}, hard: {section: box, torsion: both}}
ranges:
  l: {unit: mm, values: [400, 600, 800, 1000, 1200, 1600]}
  r: {unit: mm, values: [30, 40, 45, 50, 60, 75, 80]}
  b: {unit: mm, values: [60, 80, 100, 120]}
  h: {unit: mm, values: [50, 70, 90, 140, 150]}
  t: {unit: mm, values: [1.5, 2, 2.5, 3, 4]}
  e: {unit: mm, values: [200, 250, 300, 400, 500, 600]}
  F: {unit: kN, values: [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8]}
  H: {unit: kN, values: [6, 8, 10, 12, 15, 20, 25, 30, 40]}
  M_T: {unit: Nm, values: [400, 500, 600, 750, 800, 1000, 1200, 1500, 2000, 2500, 3000]}
