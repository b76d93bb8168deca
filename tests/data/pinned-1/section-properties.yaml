# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: section
parts:
  - {polygon: [[0, 0], [0, -9 cm], [8 cm, -9 cm], [8 cm, 0]]}
  - {circle: 2 cm, at: [3 cm, -3 cm], hole: true}
method: section-properties
pinned: {format: 1, layout: bored/turned270, task: section-properties, unit: cm, sketches: true, points: 10}
