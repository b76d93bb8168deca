# A whole exam with the systems and values of the one that it is rebuilt from.
format: 2
title: Technische Mechanik II
institution: Beispielhochschule
duration: 120
aids: [Taschenrechner]
variants: 1
problems:
  - points: 12
    parts:
      - {template: euler-buckling, points: 8, mode: symbolic, options: {task: cases, equal: true, sketches: true}}
      - {template: shear-centre, points: 4, options: {distance: none, positions: 4}}
  - {template: heated-bar.yaml, points: 20, options: {sketches: true}}
  - {template: round-tube.yaml, points: 16, options: {sketches: true}}
  - {template: beam-with-arm.yaml, points: 25, options: {sketches: true}}
  - {template: braced-cantilever.yaml, points: 27, options: {table: true}}
