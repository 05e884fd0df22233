description: A beam that joins the first two axes, each with a carriage of 3 times the rotor's inertia

load:
  inertia_ratio: 3
  friction_pct: 3
  viscous_pct_per_krpm: 1

beam:
  racking_hz: 15
  damping_ratio: 0.05
