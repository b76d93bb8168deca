description: An indeterminate beam or frame by the Drehwinkelverfahren
gallery: {title: Drehwinkelverfahren, course: Baustatik, topic: Statisch unbestimmte Tragwerke}
points: 30
options:
  system: {default: any, description: "beam, frame, or any of the two"}
  unknowns: {default: 2, description: "the number of unknown angles: 1 or 2"}
  sway: {default: true, description: "one of the unknowns is the angle of a chord"}
  feature: {default: any, description: "temperature, settlement, any one of them, or none"}
  sketches: {default: false, description: "also ask for the diagrams, which a person marks"}
  line_load:
    default: any
    description: "uniform, triangular or any"
    without: {uniform: [rising, falling], triangular: [uniform, wind]}
  point_load:
    default: any
    description: "force, moment or any"
    without: {force: [moment], moment: [force, push, arm]}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {unknowns: 1, sway: false, feature: none}, hard: {system: frame, feature: temperature}}
shared: [DeltaT, EI, F, M_0, alpha_T, h, height, overhang, phi_0, q_0, s, span]
