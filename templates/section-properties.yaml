description: Centroid, second moments of area and principal axes of a composite section
gallery: {title: Flächenträgheitsmomente, course: Technische Mechanik I, topic: Querschnitte}
points: 14
options:
  pieces: {default: 2, description: "the number of pieces, holes included: 2 or 3"}
  sketches: {default: false, description: "also ask for the principal axes in a drawing, which a person marks"}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {parts: 2}, hard: {pieces: 3}}
