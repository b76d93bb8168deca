description: An indeterminate beam, frame or truss by the force method, with a displacement by the Reduktionssatz
gallery: {title: Kraftgrößenverfahren, course: Baustatik, topic: Statisch unbestimmte Tragwerke}
points: 30
options:
  system: {default: any, description: "beam, frame, truss, or any for beams and frames"}
  degree: {default: 1, description: "the degree of indeterminacy: 1 or 2"}
  feature: {default: any, description: "spring, strut, temperature, settlement, any one of them, or none"}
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
    sets: {easy: {system: beam, feature: none, line_load: uniform}, hard: {degree: 2}}
shared: [DeltaT, EI, F, M_0, alpha_T, h, height, overhang, phi_0, q_0, s, span, EA, k_F, k_M]
ranges:
  EA_truss: {unit: kN, values: [40000, 50000, 60000, 80000, 100000]}
  k_truss: {unit: kN/m, values: [5000, 8000, 10000, 20000]}
  s_truss: {unit: cm, values: [0.5, 0.8, 1]}
