description: An indeterminate beam or frame by the Drehwinkelverfahren
points: 30
options:
  system: {default: any, description: "beam, frame, or any of the two"}
  unknowns: {default: 2, description: "the number of unknown angles: 1 or 2"}
  sway: {default: true, description: "one of the unknowns is the angle of a chord"}
  feature: {default: any, description: "temperature, settlement, any one of them, or none"}
  sketches: {default: false, description: "also ask for the diagrams, which a person marks"}
