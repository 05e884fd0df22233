name: A conveyor runs while a slide moves to its place
drives:
  - model: aimotor
    alias: conveyor
    set: {H02_00: 0, H06_03: 300, H06_05: 500}
  - model: aimotor
    alias: slide
    rig: ballscrew
    set:
      H08_15: 500 # The load has 5.00 times the rotor's inertia.
      H02_00: 1 # Position mode, from the internal segments...
      H05_00: 2
      H03_04: 28 # ...which DI2 starts.
      H11_00: 0 # One absolute segment, run once.
      H11_01: 1
      H11_04: 1
steps:
  - input: {DI1: true}
    drive: conveyor
  - write: {H11_12: 5000, H11_14: 600, H11_15: 300, H03_03: 1}
    drive: slide
  - expect: {state: running, within: 0.5, drive: slide}
  - input: {DI2: true, drive: slide}
  - expect: {signal: slide/H0B_07, near: 5000, tolerance: 2, within: 2.0, for: 0.2}
  - expect: {signal: conveyor/shaft.speed_rpm, near: 300, tolerance: 3}
