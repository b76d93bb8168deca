description: Reactions and zero bars of a truss, and bar forces by joints and by a Ritter cut
gallery: {title: Stabkräfte im Fachwerk, course: Technische Mechanik I, topic: Statik}
points: 16
options:
  chords: {default: parallel, description: "parallel, or sloping for a cut with a pole off the nodes"}
  inclined: {default: false, description: "a force inclined by 45° takes the place of the horizontal one"}
  sketches: {default: false, description: "also ask for the cut and its free-body diagram, which a person marks"}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {parts: 3}, hard: {chords: sloping, inclined: true}}
ranges:
  a: {unit: m, values: [1.5, 2, 2.5, 3]}
  # For panels that are 2 a wide or more
  a_small: {unit: m, values: [0.5, 0.75, 1, 1.25]}
  F: {unit: kN, values: [3, 4, 5, 6, 8, 9, 10, 12, 14, 15, 16, 18, 20]}
