description: The deflection line of a determinate beam from end displacements and ω numbers
gallery: {title: Biegelinie mit ω-Zahlen, course: Baustatik, topic: Verformungen}
points: 20
options:
  sketches: {default: false, description: "also ask for the diagrams, which a person marks"}
  table: {default: false, description: "print the Koppeltafel on the sheet"}
  point_load:
    default: any
    description: "force, moment or any"
    without: {force: [moment], moment: [force, push, arm]}
  difficulty:
    default: medium
    description: "easy or medium"
    sets: {easy: {point_load: force, table: true}}
shared: [span, overhang, height, q_0, F, M_0, EI]
