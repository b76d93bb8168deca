# A frame with its own text, parts, points and redundant, and with loads inside a member.
kind: structure
title: Hallenrahmen
text: Der Zweigelenkrahmen einer Halle trägt eine Kranlast, Schnee auf einem Teil des Riegels und Wind auf dem linken Stiel.
given: {EI: 12000 kNm^2}
nodes: {a: [0, 0], b: [0, -4], c: [8, -4], d: [8, 0]}
members:
  left: {from: a, to: b, EI: EI}
  girder: {from: b, to: c, EI: 2*EI}
  right: {from: c, to: d, EI: EI}
supports:
  a: {fix: [x, z]}
  d: {fix: [x, z]}
loads:
  - {member: left, qx: 3}
  - {member: girder, at: 2, Fz: 40}
  - {member: girder, from: 4, qz: 6}
method: force-method
redundants: [d.Rx]
parts:
  - text: Berechnen Sie den Horizontalschub mit dem Kraftgrößenverfahren.
    ask: [d.Rx]
    points: 8
  - text: Bestimmen Sie die Eckmomente.
    ask: [girder.M@0, girder.M@1]
    points: 4
  - text: Wie weit verschiebt sich der Riegel?
    ask: [b.ux]
    points: 5
  - text: Begründen Sie ohne Rechnung, wie sich die Eckmomente ändern, wenn der Riegel steifer wird.
    points: 3
    solution: Ein steiferer Riegel verdreht die Ecken weniger. Der Horizontalschub aus den Riegellasten nimmt ab, und mit
      ihm der Betrag der Eckmomente aus diesen Lasten.
