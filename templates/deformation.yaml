description: A displacement, a rotation and a kink of a determinate beam or frame, by virtual forces
gallery: {title: Prinzip der virtuellen Kräfte, course: Baustatik, topic: Verformungen}
points: 25
options:
  system: {default: any, description: "beam, frame, or any of the two"}
  kink: {default: true, description: "the system has a hinge, whose kink is asked"}
  imposed: {default: true, description: "a temperature and a support movement act besides the loads"}
  sketches: {default: false, description: "also ask for the diagrams, which a person marks"}
  table: {default: false, description: "print the Koppeltafel on the sheet"}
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
    sets: {easy: {system: beam, kink: false, imposed: false, line_load: uniform}, hard: {system: frame}}
shared: [DeltaT, EI, F, M_0, alpha_T, h, height, overhang, phi_0, q_0, s, span]
