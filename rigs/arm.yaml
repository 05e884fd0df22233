description: A slender arm whose tip rings at 8 Hz

load:
  inertia_ratio: 1
  friction_pct: 1

tip:
  inertia_ratio: 2
  antiresonance_hz: 8
  damping_ratio: 0.02
