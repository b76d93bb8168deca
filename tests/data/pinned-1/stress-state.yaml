# Test data: a pinned draw of format 1. answers.json has the answers that its template gave.
kind: stress-state
given: {epsilon_a: -0.75 ‰, epsilon_b: -0.2 ‰, epsilon_c: -0.65 ‰, E: 110000 N/mm^2, nu: 0.28}
rosette: {0: epsilon_a, 60°: epsilon_b, 120°: epsilon_c}
E: E
nu: nu
cut: 30°
hypothesis: mises
ask: [epsilon_y, gamma_xy, sigma_x, sigma_y, tau_xy, sigma_xi, tau_xieta, sigma_1, sigma_2, phi_1, tau_max, sigma_v]
pinned: {format: 1, layout: "rosette@0,60,120/compression/larger@y", task: stress-state, sketches: true, points: 10}
