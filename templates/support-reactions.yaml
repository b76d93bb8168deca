description: Determinacy, reactions and hinge forces of one to three rigid bodies
gallery: {title: Lagerreaktionen, course: Technische Mechanik I, topic: Statik}
points: 16
options:
  bodies: {default: 2, description: "the number of rigid bodies: 1, 2 or 3"}
  sketches: {default: false, description: "also ask for the free-body diagram, which a person marks"}
  system:
    default: any
    description: "beam, frame or any"
    without: {beam: [frame], frame: [beam]}
  joints:
    default: any
    description: "hinges, or any, which has shear and normal-force releases too"
    without: {hinges: [shear, normal]}
  line_load:
    default: any
    description: "uniform, triangular or any"
    without: {uniform: [rising, falling], triangular: [uniform, wind, snow]}
  point_load:
    default: any
    description: "the load besides the inclined force: force, moment or any"
    without: {force: [moment], moment: [force]}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {bodies: 1}, hard: {bodies: 3}}
ranges:
  span: {unit: m, values: [1.5, 2, 2, 3, 3, 4]}
  height: {unit: m, values: [2, 3, 3, 4]}
  rafter: {unit: m, values: [2, 4]}
  alpha: {unit: °, values: [30, 45, 60]}
  q_0: {unit: kN/m, values: [2, 3, 4, 5, 6, 8, 9, 10, 12]}
  F: {unit: kN, values: [6, 8, 10, 12, 14, 15, 16, 18, 20, 24, 25, 30]}
  M_0: {unit: kNm, values: [10, 12, 15, 18, 20, 24, 30, 36, 40]}
