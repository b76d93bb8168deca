# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: tube
given: {l: 1000 mm, b: 120 mm, h: 90 mm, t: 1.5 mm, F: 3 kN, H: 25 kN, M_T: 2500 Nm}
length: l
section: {b: b, h: h, t: t}
loads: {Fx: -H, Fy: F, Mx: -M_T}
point: {x: l/4, side: back}
pinned: {format: 1, layout: box/+Fy-Mx-Fx/back, task: tube, hypothesis: tresca, points: 10}
