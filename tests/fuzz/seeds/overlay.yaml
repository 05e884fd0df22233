version: 1
encoder: {counts_per_turn: 10000}
velocity_unit: rpm
objects:
  "2001:00": {setting: gain.speed_rad_s, scale: 2*rpm, default: 5, axis: 0}
traits: {pdo.loose_lengths: true, pdo.max_bytes: 32, sdo.wrong_state_abort: 0x08000021}
