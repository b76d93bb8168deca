# A ring whose hole is off centre.
kind: section
given: {R: 20 cm, r: 10 cm, e: 5 cm}
parts:
  - {circle: R}
  - {circle: r, at: [e, 0], hole: true}
