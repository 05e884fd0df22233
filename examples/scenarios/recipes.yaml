name: The AIMotor's speed and position recipes, as in the demo
drives:
  - model: aimotor
trace:
  signals: [shaft.speed_rpm, H0B_00, shaft.position_rev, shaft.torque_nm]
steps:
  # Speed mode, 600 rpm. Inverting DI1 enables the drive.
  - write: {H02_00: 0, H06_03: 600, H03_03: 1}
  - wait: 1.0
  - expect: {signal: shaft.speed_rpm, near: 600, tolerance: 3}
  - expect: {signal: H0B_00, near: 600, tolerance: 3}
  - write: {H06_03: 0}
  - wait: 0.5
  - write: {H03_03: 0}

  # Position mode, one segment of five turns from here. Inverting DI2 starts it.
  - write: {H02_00: 1, H05_00: 2, H03_04: 28, H11_12: 5000, H11_14: 900, H11_15: 100}
  - write: {H03_03: 1, H05_30: 6, H03_05: 1}
  - wait: 1.5
  - expect: {signal: H0B_07, equals: 5000}
  - expect: {alarm: none}
