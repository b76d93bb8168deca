description: Bar forces and a displacement or the redundant of a truss, by virtual forces
gallery: {title: Fachwerk mit virtuellen Kräften, course: Technische Mechanik II, topic: Energiemethoden}
points: 25
options:
  bars: {default: 7, description: "the number of bars: 5 to 11"}
  indeterminate: {default: false, description: "true asks for the redundant of a once indeterminate truss"}
  difficulty:
    default: medium
    description: "easy, medium or hard"
    sets: {easy: {bars: 5}, hard: {bars: 9, indeterminate: true}}
ranges:
  l: {unit: m, values: [1, 1.2, 1.5, 2, 2.5, 3]}
  # For panels of 4 l by 3 l
  l_small: {unit: m, values: [0.4, 0.5, 0.6, 0.75, 0.8, 1]}
  F: {unit: kN, values: [6, 8, 9, 10, 12, 14, 15, 16, 18, 20, 24, 25, 30, 36, 40]}
  EA: {unit: kN, values: [12000, 15000, 20000, 25000, 30000, 40000, 50000, 60000, 80000, 100000, 120000, 150000, 200000, 300000]}
