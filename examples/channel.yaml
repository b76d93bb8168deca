# A thin-walled channel, for its shear centre.
kind: section
given: {b: 60 mm, h: 140 mm, t: 3 mm, Q: 12 kN}
parts:
  - {wall: [[b, -h/2], [0, -h/2], [0, h/2], [b, h/2]], t: t}
