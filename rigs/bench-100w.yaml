description: A bare 100 W motor with a very light rotor, for measuring the speed loop

motor:
  rated_voltage_v: 220
  rated_torque_nm: 0.32
  rated_current_a: 1.0
  peak_current_a: 3.9
  rated_speed_rpm: 3000
  max_speed_rpm: 6000
  pole_pairs: 5
  inertia_kg_cm2: 0.03
  resistance_ohm: 8
  inductance_mh: 7

encoder:
  bits: 23
  kind: multi-turn
