description: The factory's CM60-01330L with a 17-bit multi-turn encoder, and nothing on its shaft

motor:
  rated_voltage_v: 220
  rated_torque_nm: 1.3
  rated_current_a: 2.25
  peak_current_a: 6.75
  rated_speed_rpm: 3000
  max_speed_rpm: 5000
  pole_pairs: 5
  inertia_kg_cm2: 0.52
  resistance_ohm: 2.6
  inductance_mh: 9

encoder:
  bits: 17
  kind: multi-turn

stage:
  rated_current_a: 4
  peak_current_a: 14
  regen_resistance_ohm: 50
  regen_power_w: 50

switches:
  home: {contact: normally-open}
  positive_limit: {contact: normally-closed}
  negative_limit: {contact: normally-closed}
