description: A hoist that gravity pulls down with 40% of rated torque, with a holding brake

load:
  inertia_ratio: 2
  gravity_pct: 40
  friction_pct: 1
  viscous_pct_per_krpm: 1

brake:
  torque_pct: 120
  engage_ms: 35
  release_ms: 20
