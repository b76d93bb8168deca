description: A stepped bar, heated in one stretch, against a wall, a spring or a gap
gallery: {title: Erwärmter Stab, course: Technische Mechanik II, topic: Stäbe}
points: 20
options:
  sketches: {default: false, description: "also ask for the three diagrams, which a person marks"}
  heating:
    default: any
    description: "constant, linear or any"
    without: {constant: [rising, falling], linear: [constant]}
  end:
    default: any
    description: "at the right: wall, spring, gap, yielding (spring or gap) or any"
    without: {wall: [spring, gap], spring: [wall, gap], gap: [wall, spring], yielding: [wall]}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {heating: constant, end: wall}, hard: {heating: linear, end: yielding}}
ranges:
  l: {unit: mm, values: [600, 750, 900, 1200, 1500, 1800, 2100, 2400, 3000]}
  # Steels. The second material of a bar has a fixed share of these values.
  E: {unit: N/mm^2, values: [210000]}
  alpha_T: {unit: K^-1, values: [1.2e-5]}
  A: {unit: mm^2, values: [200, 250, 300, 400, 450, 500, 600, 750, 800, 900, 1000, 1200, 1500, 1600, 2000]}
  DeltaT_0: {unit: K, values: [25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 90, 100, 110, 120]}
