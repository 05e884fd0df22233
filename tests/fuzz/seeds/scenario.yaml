name: Every kind of step
drives:
  - &first {model: generic, rig: ballscrew, alias: x, set: {"6060": 3}}
  - {model: drive.eds}
trace: {signals: [x/shaft.speed_rpm@0, DO1.edges], period: 0.001}
steps:
  - write: {60FFh: 1e5, 0x6040: 6}
  - {write: {"6041:00": 1}, refused: true}
  - input: {DI1: on}
  - load: {torque_nm: 0.1}
  - pulses: {count: 100, rate_hz: 10000}
  - analog: 2.5
  - pwm: 40
  - fault: {jam: true, axis: 0}
  - wait: 0.002
  - expect: {signal: "6041", mask: 0x4F, above: 0, below: 99, within: 0.01, for: 0.001}
  - expect: {alarm: none, drive: 1}
  - power-cycle
