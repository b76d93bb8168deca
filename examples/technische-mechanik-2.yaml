# Deflection lines and energy methods, with results in the given symbols.
format: 2
title: Technische Mechanik II
institution: Beispielhochschule
duration: 150
aids: [Taschenrechner, Formelsammlung]
seed: 2
variants: 4
mode: symbolic
problems:
  - {template: foeppl-beam, points: 20, options: {sketches: true}}
  - {template: beam-with-thermal-rod, points: 20, mode: numeric}
  - {template: castigliano-beam, points: 18}
  - {template: castigliano-truss, points: 20, mode: numeric}
  - {template: braced-frame, points: 22}
