description: Deformations of a stepped beam, bar or shaft as the section forces of the adjoint system
gallery: {title: Mohrsche Analogie, course: Baustatik, topic: Verformungen}
points: 20
options:
  action: {default: bending, description: "bending, axial or torsion"}
  indeterminate: {default: false, description: "true holds a bar or shaft at both ends"}
  sketches: {default: false, description: "also ask for the diagrams, which a person marks"}
  point_load:
    default: any
    description: "in bending: force for no moment, or any"
    without: {force: [moment]}
  difficulty:
    default: medium
    description: "easy or medium"
    sets: {easy: {action: axial}}
shared: [span, overhang, height, q_0, F, M_0, EI]
ranges:
  stretch: {unit: m, values: [1, 1.5, 2, 2, 3, 4]}
  EA: {unit: kN, values: [30000, 40000, 50000, 60000, 80000]}
  GI_T: {unit: kNm^2, values: [5000, 8000, 10000, 12000, 15000, 20000]}
