# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: shaft
given: {GI_T: 15000 kNm^2}
clamped: [left, right]
stretches:
  - {length: 2, GIT: GI_T, MT: 50}
  - {length: 3, GIT: 2*GI_T}
  - {length: 2, GIT: GI_T, mT: 5}
pinned:
  format: 1
  layout: held@ad/stiff@2+line@3+along@b
  task: twisted-shaft
  sketches: true
  ask: [ab.N@1, cd.N@0, b.ux, c.ux]
  points: 10
