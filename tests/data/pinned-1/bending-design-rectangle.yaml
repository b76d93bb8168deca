# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: round-bar
given: {D: 120 mm, l: 1.8 m, sigma_zul: 80 N/mm^2}
diameter: D
stress: sigma_zul
pinned:
  format: 1
  layout: about-z/cantilever-force
  task: rectangle-from-bar
  axis: z
  beam: [cantilever, F]
  points: 10
