# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: structure
given: {EI: 60000 kNm^2}
nodes: {a: [0, 3], b: [0, 0], c: [3, 0], d: [6, 0]}
members:
  bc: {from: b, to: c, EI: 3*EI}
  cd: {from: c, to: d, EI: 3*EI}
  ab: {from: a, to: b, EI: EI}
supports:
  a: {fix: [x, z, phi]}
  d: {fix: [z]}
loads:
  - {member: bc, qz: 20}
  - {member: cd, qz: 20}
  - {node: c, M: 20}
  - {support: d, uz: 0.02}
ask: [cd.M@0, a.Rz, cd.Q@1, c.uz]
redundants: [ab.M@0]
method: force-method
pinned: {format: 1, layout: "column:clamp-roller/uniform@1+moment@c+settlement@d", task: structure, points: 10}
