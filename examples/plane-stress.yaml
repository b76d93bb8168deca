# A sheet in plane stress, with the stresses on a cut. The stresses and the material are from TU Delft's course CT1000.
kind: stress-state
stress: {sigma_x: 60 N/mm^2, sigma_y: -20 N/mm^2, tau_xy: 80.6226 N/mm^2}
E: 210 GPa
nu: 0.3
cut: 60°
