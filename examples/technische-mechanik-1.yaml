# Statics: reactions, a truss, section forces, and the properties of a cross-section.
format: 2
title: Technische Mechanik I
institution: Beispielhochschule
duration: 120
aids: [Taschenrechner, Formelsammlung]
seed: 1
variants: 4
problems:
  - {template: support-reactions, points: 22, options: {sketches: true}}
  - {template: truss-forces, points: 22}
  - {template: section-forces, points: 36, options: {sketches: true}}
  - {template: section-properties, points: 20, options: {difficulty: easy}}
