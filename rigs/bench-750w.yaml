description: A bare 750 W salient motor, for measuring the current loop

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
  bits: 23
  kind: multi-turn
