# Cross-sections, bending and buckling, in numbers.
format: 2
title: Festigkeitslehre
institution: Beispielhochschule
duration: 180
aids: [Taschenrechner, Formelsammlung]
seed: 4
variants: 4
problems:
  - {template: section-properties, points: 15}
  - {template: skew-bending, points: 25}
  - {template: bending-design, points: 15}
  - {template: max-deflection, points: 15}
  - {template: shear-centre, points: 15}
  - {template: euler-buckling, points: 15}
