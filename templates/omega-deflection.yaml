description: The deflection line of a determinate beam from end displacements and ω numbers
points: 20
options:
  sketches: {default: false, description: "also ask for the diagrams, which a person marks"}
  table: {default: false, description: "print the Koppeltafel on the sheet"}
