description: A redundant and a deflection of a beam or angled frame by Castigliano's theorem
points: 20
options:
  system: {default: any, description: "beam, frame, or any of the two"}
  indeterminate: {default: true, description: "false gives a determinate system"}
  sketches: {default: false, description: "also ask for the diagrams, which a person marks"}
