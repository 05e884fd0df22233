name: The Acme S1 runs at its speed, and reports a jam
drives:
  - model: acme
steps:
  - write: {P10: 900, P12: 1}
  - expect: {signal: shaft.speed_rpm, near: 900, tolerance: 5, within: 1.0, for: 0.1}
  - fault: {jam: true}
  - expect: {alarm: E4, within: 5}
