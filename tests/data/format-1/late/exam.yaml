title: Testklausur
variants: 1
problems:
  - {template: beam.yaml, points: 25}
