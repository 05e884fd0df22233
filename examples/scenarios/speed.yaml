name: Run at 600 rpm, and hold it against a load
drives:
  - model: aimotor
trace:
  signals: [shaft.speed_rpm, reference.speed_rpm, shaft.torque_nm, link.voltage_v]
steps:
  # Speed mode, 600 rpm, ramps of 200 ms for each 1000 rpm. Inverting DI1 enables the drive.
  - write: {H02_00: 0, H06_03: 600, H06_05: 200, H06_06: 200, H03_03: 1}
  - wait: 0.5
  - expect: {signal: shaft.speed_rpm, near: 600, tolerance: 3}

  - load: {torque_nm: 0.5}
  - wait: 0.3
  - expect: {signal: shaft.speed_rpm, near: 600, tolerance: 3, for: 0.1}
  - expect: {signal: shaft.torque_nm, above: 0.5}
  - load: {torque_nm: 0}
  - wait: 0.2

  - write: {H06_03: 0}
  - expect: {signal: shaft.speed_rpm, near: 0, tolerance: 3, within: 0.5, for: 0.1}
  - expect: {alarm: none}
