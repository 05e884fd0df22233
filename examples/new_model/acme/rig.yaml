description: A 400 W, 220 V motor with a 17-bit multi-turn encoder, and nothing on its shaft

motor:
  rated_voltage_v: 220
  rated_torque_nm: 1.27
  rated_current_a: 2.8
  peak_current_a: 8.4
  rated_speed_rpm: 3000
  max_speed_rpm: 5000
  pole_pairs: 4
  inertia_kg_cm2: 0.42
  resistance_ohm: 1.9
  inductance_d_mh: 5.2
  inductance_q_mh: 5.6

encoder:
  bits: 17
  kind: multi-turn

stage:
  rated_current_a: 2.8
  peak_current_a: 9
  link_v: 310
  capacitance_uf: 560
  regen_resistance_ohm: 50
  regen_power_w: 40
  regen_minimum_ohm: 40
