description: A bar force in a once indeterminate system of beams and bars, in EI and EA
gallery: {title: Rahmen mit Pendelstäben, course: Technische Mechanik II, topic: Energiemethoden}
points: 25
options:
  bars: {default: 3, description: "the number of bars: 1 or 3"}
  table: {default: true, description: "print the Koppeltafel on the sheet"}
  sketches: {default: false, description: "also ask for the diagrams, which a person marks"}
  load:
    default: any
    description: "force, line or any"
    without: {force: [uniform], line: [force, push]}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {bars: 1, load: force}, hard: {load: line}}
shared: [EI, EA]
ranges:
  l: {unit: m, values: [1, 1.5, 2, 2.5]}
  F: {unit: kN, values: [4, 5, 6, 8, 10, 12, 15, 20]}
  q_0: {unit: kN/m, values: [3, 4, 5, 6, 8, 10]}
