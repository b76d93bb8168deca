# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: structure
given: {F_1: 15 kN, F_2: 30 kN, q_0: 8 kN/m}
nodes: {a: [0, 0], b: [0, -4], c: [3, -4], d: [7, -4], e: [9, -4]}
members:
  ab: {from: a, to: b}
  bc: {from: b, to: c, releases: {to: [Q]}}
  cd: {from: c, to: d}
  de: {from: d, to: e}
supports:
  a: {fix: [x, z, phi]}
  d: {fix: [z], angle: -30°}
loads:
  - {member: de, qz: q_0}
  - {node: b, F: F_1, angle: 300°}
  - {node: e, Fz: F_2}
ask: [a.Rx, a.Rz, a.RM, d.R, bc.N@1, bc.M@1]
method: support-reactions
pinned:
  format: 1
  layout: "frame(u---):clamp-shear-slant/uniform+force"
  task: reactions
  sketches: true
  stiffened: {d: [x, z]}
  points: 10
