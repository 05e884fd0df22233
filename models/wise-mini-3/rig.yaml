description: A 750 W, 220 V motor (WSM-80M-0830B) with a 23-bit multi-turn encoder on each axis

# The manual does not print the poles or the winding. The capacitor takes the
# printed 45 J between the mains and the 390 V of P08.06.
motor:
  rated_voltage_v: 220
  rated_torque_nm: 2.39
  rated_current_a: 4.0
  peak_current_a: 12.0
  rated_speed_rpm: 3000
  max_speed_rpm: 5000
  pole_pairs: 5
  inertia_kg_cm2: 1.56
  resistance_ohm: 0.9
  inductance_d_mh: 6.0
  inductance_q_mh: 6.5

encoder:
  bits: 23
  kind: multi-turn

stage:
  rated_current_a: 5.0
  peak_current_a: 15.0
  link_v: 310
  capacitance_uf: 1610
  source_resistance_ohm: 0.4
  regen_resistance_ohm: 40
  regen_power_w: 100
  regen_minimum_ohm: 13

switches:
  home: {contact: normally-open}
  positive_limit: {contact: normally-open}
  negative_limit: {contact: normally-open}
