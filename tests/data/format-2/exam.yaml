format: 2
title: Testklausur
seed: 1
variants: 1
problems:
  - {template: beam.yaml, points: 25}
