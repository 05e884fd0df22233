description: A table of 5 times the rotor's inertia, resonant at 612 Hz, with switches and hard stops

load:
  inertia_ratio: 5
  antiresonance_hz: 250
  damping_ratio: 0.02
  friction_pct: 3
  stiction_ratio: 1.2
  viscous_pct_per_krpm: 1

# Whole turns from the start lie about a third of a turn from the encoder's index.
switches:
  home: {from_turns: 3, to_turns: 4}
  positive_limit: {at_turns: 20}
  negative_limit: {at_turns: -20}

stops:
  positive_turns: 22
  negative_turns: -22
