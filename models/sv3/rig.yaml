description: A 750 W, 220 V motor with a 20-bit multi-turn encoder, and nothing on its shaft

motor:
  rated_voltage_v: 220
  rated_torque_nm: 2.39
  rated_current_a: 4.7
  peak_torque_nm: 7.16
  rated_speed_rpm: 3000
  max_speed_rpm: 6000
  pole_pairs: 4
  inertia_kg_cm2: 1.30
  resistance_ohm: 0.5
  inductance_d_mh: 3.87
  inductance_q_mh: 3.27

encoder:
  bits: 20
  kind: multi-turn

stage:
  rated_current_a: 5.5
  peak_current_a: 16.9
  link_v: 310
  capacitance_uf: 1077  # takes the printed 26 J before the regen resistor comes on
  regen_resistance_ohm: 50
  regen_power_w: 40
  regen_minimum_ohm: 40

switches:
  home: {contact: normally-open}
  positive_limit: {contact: normally-open}
  negative_limit: {contact: normally-open}
