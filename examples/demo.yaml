# The exam that `klausurwerk demo` builds. Copy it as the start of your own, and choose a seed that nobody knows.
format: 2
title: Technische Mechanik II
institution: Beispielhochschule · Institut für Mechanik
date: 12. Februar 2027
duration: 150
aids: nicht programmierbarer Taschenrechner, ein handbeschriebenes DIN-A4-Blatt
seed: 2026
variants: 4
mode: numeric
problems:
  - {template: thermal-bar, points: 24, options: {sketches: true}}
  - {template: thin-walled-tube, points: 20, options: {sketches: true}}
  - {template: indeterminate-beam, points: 30, mode: symbolic, options: {sketches: true}}
  - {template: truss-virtual-forces, points: 26}
