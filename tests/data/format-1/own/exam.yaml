title: Testklausur
variants: 1
groups: 1
problems:
  - {template: beam.yaml}
  - {pool: [tension-rod.yaml]}
