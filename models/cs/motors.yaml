# Pn001 picks one motor and one encoder. The ratings of the motors and the drives are the manual's.
# It gives no peaks, top speeds, poles, inertias or windings: those are typical of each size.
parameter: Pn001

codes:
  x1xx: &incremental {encoder: {counts_per_turn: 10000, kind: single-turn}}
  x2xx: *incremental
  x3xx: {encoder: {bits: 23, kind: multi-turn}}
  x6xx: {encoder: {bits: 17, kind: multi-turn}}
  x7xx: {encoder: {bits: 17, kind: single-turn}}

  3x10:
    description: CM40-00330L
    motor: {rated_voltage_v: 220, rated_torque_nm: 0.3, rated_current_a: 0.7, rated_speed_rpm: 3000,
            peak_current_a: 2.1, max_speed_rpm: 5000, pole_pairs: 5, inertia_kg_cm2: 0.05,
            resistance_ohm: 14, inductance_mh: 20}
    stage: &cs-05A {rated_current_a: 4, peak_current_a: 14, regen_resistance_ohm: 50, regen_power_w: 50}

  2x10:
    description: CM60-00630L
    motor: {rated_voltage_v: 220, rated_torque_nm: 0.6, rated_current_a: 1.2, rated_speed_rpm: 3000,
            peak_current_a: 3.6, max_speed_rpm: 5000, pole_pairs: 5, inertia_kg_cm2: 0.28,
            resistance_ohm: 6.5, inductance_mh: 18}
    stage: *cs-05A

  2x11:
    description: CM60-01330L
    motor: {rated_voltage_v: 220, rated_torque_nm: 1.3, rated_current_a: 2.25, rated_speed_rpm: 3000,
            peak_current_a: 6.75, max_speed_rpm: 5000, pole_pairs: 5, inertia_kg_cm2: 0.52,
            resistance_ohm: 2.6, inductance_mh: 9}
    stage: *cs-05A

  2x20:
    description: CM80-02430L
    motor: {rated_voltage_v: 220, rated_torque_nm: 2.4, rated_current_a: 4.0, rated_speed_rpm: 3000,
            peak_current_a: 12, max_speed_rpm: 5000, pole_pairs: 5, inertia_kg_cm2: 1.59,
            resistance_ohm: 1.0, inductance_mh: 8}
    stage: &cs-10A {rated_current_a: 6, peak_current_a: 21, regen_resistance_ohm: 50, regen_power_w: 100}

  1x21:
    description: CM80-03330L
    motor: {rated_voltage_v: 220, rated_torque_nm: 3.3, rated_current_a: 4.5, rated_speed_rpm: 3000,
            peak_current_a: 13.5, max_speed_rpm: 4000, pole_pairs: 4, inertia_kg_cm2: 2.0,
            resistance_ohm: 0.95, inductance_mh: 5}
    stage: *cs-10A

  1x30:
    description: CM90-02430L
    motor: {rated_voltage_v: 220, rated_torque_nm: 2.4, rated_current_a: 3.0, rated_speed_rpm: 3000,
            peak_current_a: 9, max_speed_rpm: 3600, pole_pairs: 4, inertia_kg_cm2: 2.45,
            resistance_ohm: 1.6, inductance_mh: 6}
    stage: *cs-10A

  1x40:
    description: CM110-04030L
    motor: {rated_voltage_v: 220, rated_torque_nm: 4, rated_current_a: 4.0, rated_speed_rpm: 3000,
            peak_current_a: 12, max_speed_rpm: 3200, pole_pairs: 4, inertia_kg_cm2: 5.4,
            resistance_ohm: 0.55, inductance_mh: 3.3}
    stage: *cs-10A

  1x42:
    description: CM110-06030L
    motor: {rated_voltage_v: 220, rated_torque_nm: 6, rated_current_a: 7.0, rated_speed_rpm: 3000,
            peak_current_a: 21, max_speed_rpm: 3600, pole_pairs: 4, inertia_kg_cm2: 7.6,
            resistance_ohm: 0.4, inductance_mh: 2.6}
    stage: &cs-15A {rated_current_a: 9, peak_current_a: 28, regen_resistance_ohm: 50, regen_power_w: 200}

  1x50:
    description: CM130-04025L
    motor: {rated_voltage_v: 220, rated_torque_nm: 4, rated_current_a: 4.0, rated_speed_rpm: 2500,
            peak_current_a: 12, max_speed_rpm: 3000, pole_pairs: 4, inertia_kg_cm2: 8.5,
            resistance_ohm: 1.4, inductance_mh: 6.4}
    stage: *cs-10A

  1x51:
    description: CM130-05025L
    motor: {rated_voltage_v: 220, rated_torque_nm: 5, rated_current_a: 5.0, rated_speed_rpm: 2500,
            peak_current_a: 15, max_speed_rpm: 3000, pole_pairs: 4, inertia_kg_cm2: 10.6,
            resistance_ohm: 0.92, inductance_mh: 4.9}
    stage: *cs-10A

  1x52:
    description: CM130-06025L
    motor: {rated_voltage_v: 220, rated_torque_nm: 6, rated_current_a: 6.0, rated_speed_rpm: 2500,
            peak_current_a: 18, max_speed_rpm: 3000, pole_pairs: 4, inertia_kg_cm2: 12.6,
            resistance_ohm: 0.6, inductance_mh: 3.9}
    stage: *cs-10A

  1x53:
    description: CM130-07725L
    motor: {rated_voltage_v: 220, rated_torque_nm: 7.7, rated_current_a: 7.7, rated_speed_rpm: 2500,
            peak_current_a: 23.1, max_speed_rpm: 3000, pole_pairs: 4, inertia_kg_cm2: 15.3,
            resistance_ohm: 0.5, inductance_mh: 2.9}
    stage: *cs-15A

  1x54:
    description: CM130-10025L
    motor: {rated_voltage_v: 220, rated_torque_nm: 10, rated_current_a: 9.6, rated_speed_rpm: 2500,
            peak_current_a: 28.8, max_speed_rpm: 3000, pole_pairs: 4, inertia_kg_cm2: 19.4,
            resistance_ohm: 0.36, inductance_mh: 2.4}
    stage: &cs-20A {rated_current_a: 12, peak_current_a: 35, regen_resistance_ohm: 50, regen_power_w: 200}

  1x55:
    description: CM130-15025L
    motor: {rated_voltage_v: 220, rated_torque_nm: 15, rated_current_a: 14.6, rated_speed_rpm: 2500,
            peak_current_a: 43.8, max_speed_rpm: 3000, pole_pairs: 4, inertia_kg_cm2: 27.7,
            resistance_ohm: 0.25, inductance_mh: 1.7}
    stage: *cs-20A

  1x56:
    description: CM130-10015L
    motor: {rated_voltage_v: 220, rated_torque_nm: 10, rated_current_a: 6.0, rated_speed_rpm: 1500,
            peak_current_a: 18, max_speed_rpm: 2000, pole_pairs: 4, inertia_kg_cm2: 19.4,
            resistance_ohm: 0.65, inductance_mh: 5.1}
    stage: *cs-10A

  1x57:
    description: CM130-15015L
    motor: {rated_voltage_v: 220, rated_torque_nm: 15, rated_current_a: 9.5, rated_speed_rpm: 1500,
            peak_current_a: 28.5, max_speed_rpm: 2000, pole_pairs: 4, inertia_kg_cm2: 27.7,
            resistance_ohm: 0.55, inductance_mh: 4.4}
    stage: *cs-20A

  1x60:
    description: CM180-15020H
    motor: {rated_voltage_v: 380, rated_torque_nm: 15, rated_current_a: 7.5, rated_speed_rpm: 2000,
            peak_current_a: 22.5, max_speed_rpm: 2500, pole_pairs: 4, inertia_kg_cm2: 50,
            resistance_ohm: 0.7, inductance_mh: 8}
    stage: &cs-30D {rated_current_a: 7.5, peak_current_a: 22.5, regen_resistance_ohm: 40, regen_power_w: 300}

  1x61:
    description: CM180-20020H
    motor: {rated_voltage_v: 380, rated_torque_nm: 20, rated_current_a: 10, rated_speed_rpm: 2000,
            peak_current_a: 30, max_speed_rpm: 2500, pole_pairs: 4, inertia_kg_cm2: 65,
            resistance_ohm: 0.5, inductance_mh: 6}
    stage: &cs-50D {rated_current_a: 12.54, peak_current_a: 37.5, regen_resistance_ohm: 40, regen_power_w: 300}

  1x62:
    description: CM180-25020H
    motor: {rated_voltage_v: 380, rated_torque_nm: 25, rated_current_a: 12.5, rated_speed_rpm: 2000,
            peak_current_a: 37.5, max_speed_rpm: 2500, pole_pairs: 4, inertia_kg_cm2: 80,
            resistance_ohm: 0.4, inductance_mh: 4.8}
    stage: *cs-50D

  1x63:
    description: CM180-30010H
    motor: {rated_voltage_v: 380, rated_torque_nm: 30, rated_current_a: 7.5, rated_speed_rpm: 1000,
            peak_current_a: 22.5, max_speed_rpm: 1300, pole_pairs: 4, inertia_kg_cm2: 95,
            resistance_ohm: 1.4, inductance_mh: 18}
    stage: *cs-30D

  1x64:
    description: CM180-40010H
    motor: {rated_voltage_v: 380, rated_torque_nm: 40, rated_current_a: 10, rated_speed_rpm: 1000,
            peak_current_a: 30, max_speed_rpm: 1300, pole_pairs: 4, inertia_kg_cm2: 125,
            resistance_ohm: 1.0, inductance_mh: 13}
    stage: *cs-50D
