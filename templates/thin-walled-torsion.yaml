description: Torsion constant, shear stress and twist of closed and open thin-walled profiles, and the two compared
gallery: {title: Torsion dünnwandiger Profile, course: Technische Mechanik II, topic: Schub und Torsion}
points: 16
options:
  profile: {default: compared, description: "closed, open, or compared: a closed profile and the same one opened"}
  torques: {default: 2, description: "how many torques act on the bar: 1 or 2"}
  sketches: {default: false, description: "also ask for the diagram of M_T and the stress across a wall, which a person marks"}
  walls:
    default: any
    description: "straight, curved (with an arc) or any"
    without: {straight: [curved], curved: [straight]}
  opening:
    default: any
    description: "how the compared profile is opened: by a slit, by leaving out a wall, or any"
    without: {slit: [removed], wall: [slit]}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {torques: 1, walls: straight, opening: slit}, hard: {walls: curved}}
ranges:
  a: {unit: mm, values: [10, 12, 15, 16, 18, 20, 24, 25, 30]}
  t: {unit: mm, values: [2, 3, 4, 5, 6]}
  l: {unit: mm, values: [300, 400, 500, 600, 700, 750, 800, 900, 1000, 1200]}
  G: {unit: N/mm^2, values: [80000, 81000]}
  M_0:
    unit: Nm
    values: [5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100, 120, 150, 200, 250, 300, 400, 500, 600, 750, 800, 1000,
             1200, 1500, 1800, 2000, 2500, 3000, 4000, 5000]
  tau_zul: {unit: N/mm^2, values: [60, 70, 75, 80, 90, 100]}
