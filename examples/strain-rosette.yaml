# Three strain gauges on steel. The file gets what it asks for.
kind: stress-state
rosette: {0°: 0.5 ‰, 45°: 0.4 ‰, 90°: -0.2 ‰}
E: 210 GPa
nu: 0.3
ask: [sigma_x, sigma_y, tau_xy, sigma_1, sigma_2, phi_1, sigma_v, mohr_circle]
