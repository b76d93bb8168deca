description: Forces, stresses and a displacement of a rigid beam or lever on elastic rods, with a Verschiebungsplan
gallery: {title: Starrer Balken an Stäben, course: Technische Mechanik II, topic: Stäbe}
points: 20
options:
  indeterminate: {default: true, description: "there is one rod more than equilibrium can give"}
  feature: {default: any, description: "besides the load: temperature, misfit, any of the two, or none"}
  sketches: {default: false, description: "also ask for the Verschiebungsplan, which a person marks"}
  system:
    default: any
    description: "beam or lever on a pin, pinned for both, hanging without a pin, or any"
    without:
      beam: [lever, hanging, guided]
      lever: [beam, hanging, guided]
      pinned: [hanging, guided]
      hanging: [beam, lever]
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {indeterminate: false, feature: none}, hard: {system: lever}}
ranges:
  l: {unit: mm, values: [200, 250, 300, 400, 500]}
  F: {unit: kN, values: [6, 8, 9, 10, 12, 15, 16, 18, 20, 24, 25, 30, 36, 40, 45, 50, 60]}
  q_0: {unit: kN/m, values: [4, 5, 6, 8, 10, 12, 15, 16, 18, 20, 24, 25, 30, 36, 40]}
  E: {unit: N/mm^2, values: [200000, 210000]}
  A: {unit: mm^2, values: [50, 60, 75, 80, 100, 120, 125, 150, 160, 180, 200, 240, 250, 300]}
  alpha_T: {unit: K^-1, values: [1.2e-5]}
  DeltaT: {unit: K, values: [15, 20, 25, 30, 35, 40, 45, 50, 60]}
  delta: {unit: mm, values: [0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.75, 0.8, 1]}
