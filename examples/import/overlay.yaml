# What drive.xml cannot say about its drive. docs/import.md has the format.
version: 1

encoder: {bits: 20}

objects:
  "2001:00": {setting: gain.speed_rad_s, scale: 0.1*hz, unit: 0.1 Hz}
  "2002:00": {setting: operation.reverse, choices: {1: false, 2: true}}
  "2003:00": {setting: signal.link_v, scale: 0.1, unit: 0.1 V}

settings:
  gain.speed_feedforward: 0.5

traits:
  sdo.one_range_abort: true
