description: A plane stress state from a strain rosette or its stresses, with a cut, principal and equivalent stresses
gallery: {title: Ebener Spannungszustand, course: Technische Mechanik II, topic: Spannungen}
points: 18
options:
  known: {default: rosette, description: "rosette gives three strains; stresses gives the stresses and asks the strains"}
  rosette:
    default: symmetric
    description: "rectangular, symmetric or oblique: two gauges along the axes, one, or none"
  hypothesis: {default: mises, description: "the equivalent stress: mises or tresca"}
  sketches: {default: false, description: "also ask for the stress elements and Mohr's circle, which a person marks"}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {known: stresses}, hard: {rosette: oblique}}
ranges:
  epsilon:
    unit: ‰
    values: [0.12, 0.15, 0.18, 0.2, 0.24, 0.25, 0.28, 0.3, 0.32, 0.35, 0.36, 0.4, 0.42, 0.45, 0.48, 0.5, 0.54, 0.55, 0.6,
             0.64, 0.65, 0.7, 0.72, 0.75, 0.8, 0.85, 0.9]
  sigma: {unit: N/mm^2, values: [20, 25, 30, 35, 40, 45, 50, 60, 70, 75, 80, 90, 100, 110, 120, 130, 140, 150, 160]}
  tau: {unit: N/mm^2, values: [15, 20, 24, 25, 30, 35, 36, 40, 45, 48, 50, 55, 60, 70, 80]}
  E: {unit: N/mm^2, values: [70000, 110000, 190000, 200000, 205000, 210000]}
  nu: {unit: "", values: [0.28, 0.3, 0.32, 0.34]}
  phi: {unit: °, values: [20, 25, 30, 35, 40, 50, 55, 60, 65, 70, 110, 115, 120, 125, 130, 140, 145, 150, 155, 160]}
