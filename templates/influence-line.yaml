description: An influence line of an indeterminate beam or frame by the kinematic method
gallery: {title: Einflusslinien, course: Baustatik, topic: Statisch unbestimmte Tragwerke}
points: 25
options:
  system: {default: any, description: "beam, frame, or any of the two"}
  degree: {default: 1, description: "the degree of indeterminacy: 1 or 2"}
  quantity: {default: any, description: "M, Q, N, reaction, or any for all of them but N"}
  sketches: {default: false, description: "also ask for the diagrams, which a person marks"}
  table: {default: false, description: "print the Koppeltafel on the sheet"}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {system: beam, quantity: M}, hard: {system: frame, degree: 2}}
shared: [span, overhang, height, F, EI]
