# The exam of five-problems-fixed.yaml, with other systems for each student.
format: 2
title: Technische Mechanik II
institution: Beispielhochschule
duration: 120
aids: [Taschenrechner]
seed: 5
variants: 4
mode: symbolic
problems:
  - points: 12
    parts:
      - {template: euler-buckling, points: 8, options: {task: cases, sketches: true}}
      - {template: shear-centre, points: 4, options: {distance: none, positions: 4}}
  - {template: thermal-bar, points: 20, options: {sketches: true}}
  - {template: thin-walled-tube, points: 16, mode: numeric, options: {sketches: true}}
  - {template: indeterminate-beam, points: 25, options: {sketches: true}}
  - {template: braced-frame, points: 27, options: {table: true}}
