# What `make studio` serves. The first three drives move by their own parameters.
drives:
  - model: aimotor
    alias: table
    rig: ballscrew
    set:
      H08_15: 500 # The load has 5.00 times the rotor's inertia.
      H02_00: 1 # Position mode, from two absolute segments, again and again.
      H05_00: 2
      H11_00: 1
      H11_01: 2
      H11_04: 1
      H11_12: 15000
      H11_14: 600
      H11_15: 600
      H11_16: 400
      H11_17: -15000
      H11_19: 1200
      H11_20: 400
      H11_21: 400
      H03_03: 1 # DI1 enables and DI2 runs the segments. Both are inverted, so a click stops it.
      H03_04: 28
      H03_05: 1

  - model: cs
    alias: conveyor
    rig: belt
    set:
      Pn053: 100
      Pn075: 4 # 500 kbit/s, as the others on its CAN bus.
      Pn004: 0x0002 # Speed from Pn087.
      Pn087: 90
      Pn066: 0x0001 # DI1, the enable, is inverted.

  - model: generic
    alias: hoist
    rig: vertical
    set:
      gain.inertia_ratio: 2
      operation.mode: 1
      terminals.input[0].inverted: 1
      terminals.standing_input[0]: 14 # Run the segments.
      segments.sequence: 2
      segments.count: 2
      segments.list[0].position_units: 786432
      segments.list[0].wait_s: 0.8
      segments.list[1].position_units: -786432
      segments.list[1].wait_s: 0.8

  # master.py commands this one over CANopen.
  - model: generic
    alias: feeder
    rig: ballscrew
    set:
      canopen.node_id: 10
      gain.inertia_ratio: 5

  # These stand still, to be jogged and tuned.
  - model: sv3
    alias: slide
    rig: ballscrew

  - model: wise-mini-2
    alias: gantry
    rig: gantry
