# Deformations, both classical methods and an influence line, in numbers.
format: 2
title: Baustatik
institution: Beispielhochschule
duration: 180
aids: [Taschenrechner, Formelsammlung]
seed: 3
variants: 4
problems:
  - {template: deformation, points: 18, options: {table: true}}
  - {template: mohr-analogy, points: 12}
  - {template: omega-deflection, points: 12}
  - {template: force-method, points: 22, options: {sketches: true, table: true}}
  - {template: displacement-method, points: 20}
  - {template: influence-line, points: 16}
