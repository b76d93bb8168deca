description: A displacement, a rotation and a kink of a determinate beam or frame, by virtual forces
points: 25
options:
  system: {default: any, description: "beam, frame, or any of the two"}
  kink: {default: true, description: "the system has a hinge, whose kink is asked"}
  imposed: {default: true, description: "a temperature and a support movement act besides the loads"}
  sketches: {default: false, description: "also ask for the diagrams, which a person marks"}
  table: {default: false, description: "print the Koppeltafel on the sheet"}
