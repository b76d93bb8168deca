# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: buckling
given: {l: 2 m, EI: 50 kNm^2}
columns:
  - {ends: [pin, pin], length: l, EI: 2*EI}
  - {ends: [clamp, free], length: 3*l/2, EI: EI}
  - {ends: [clamp, clamp], length: 2*l, EI: EI}
  - {ends: [clamp, pin], length: 2*l, EI: 3*EI}
pinned:
  format: 1
  layout: pin-pin@A+clamp-free@B+clamp-clamp@C+clamp-pin@D/highest@A
  task: euler-cases
  sketches: true
  conditions: [guide, pin, free, clamp]
  points: 10
