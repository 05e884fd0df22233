name: A jam trips the drive, and a reset clears it
drives:
  - model: aimotor
    set: {H02_00: 0, H06_03: 600, H06_05: 200}
steps:
  - input: {DI1: true}
  - expect: {signal: shaft.speed_rpm, near: 600, tolerance: 3, within: 1.0, for: 0.1}
  - write: {H05_07: 65536} # The gear cannot change while the drive is enabled.
    refused: true

  - fault: {jam: true}
  - expect: {alarm: ER.630, within: 5.0}
  - wait: 0.2

  - fault: {jam: false}
  - input: {DI1: false}
  - wait: 0.1
  - write: {H0D_01: 1}
  - expect: {alarm: none, within: 0.1}

  - input: {DI1: true}
  - expect: {signal: shaft.speed_rpm, near: 600, tolerance: 3, within: 1.0, for: 0.1}
