description: An endless belt of 10 times the rotor's inertia, soft (40 Hz) and with backlash

load:
  inertia_ratio: 10
  antiresonance_hz: 40
  damping_ratio: 0.05
  backlash_deg: 0.2
  friction_pct: 2
  viscous_pct_per_krpm: 1
