# The strongest rectangle that can be cut from a round bar.
kind: round-bar
diameter: 100 mm
stress: 200 N/mm^2
