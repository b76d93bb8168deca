description: A redundant and a deflection of a beam or angled frame by Castigliano's theorem
gallery: {title: Castigliano am Balken, course: Technische Mechanik II, topic: Energiemethoden}
points: 20
options:
  system: {default: any, description: "beam, frame, or any of the two"}
  indeterminate: {default: true, description: "false gives a determinate system"}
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
    sets: {easy: {system: beam, indeterminate: false, line_load: uniform}, hard: {system: frame}}
shared: [l, q_0, F, M_0, EI]
