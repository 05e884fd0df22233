base: belt
motor: {rated_torque_nm: 1.27, rated_current_a: 2.8, peak_current_a: 8.4,
  rated_speed_rpm: 3000, max_speed_rpm: 6000, pole_pairs: 5, inertia_kg_cm2: 0.5,
  line_resistance_ohm: 3, inductance_mh: 4, rated_voltage_v: 220, cogging_pct: 1,
  cogging_per_turn: 60, stiction_ratio: 2, rated_rise_k: 70, thermal_time_s: 9, start_angle_deg: 2}
encoder: {counts_per_turn: 10000, kind: multi-turn, offset_deg: 9}
stage: {link_v: 310, capacitance_uf: 470, source_resistance_ohm: 1, dead_time_us: 1,
  dynamic_brake_ohm: 9, regen_resistance_ohm: 50, regen_power_w: 40, noise_counts: 1}
load: {stiffness_nm_per_rad: 90, damping_ratio: 0.1, gravity_nm: 0.1}
tip: {inertia_ratio: 1, antiresonance_hz: 9, viscous_nm_per_krpm: 0.1}
stops: {positive_turns: 0.01, negative_turns: -1}
switches: {home: {from_turns: 0, terminal: DI4, contact: normally-closed}}
