drives:
  - &first {model: aimotor, rig: belt, count: 2, set: {H06_03: 0x258}}
  - {<<: *first, count: 1, alias: 7}
  - {model: drive.eds}
clock: lockstep
cycle: 0.5
jitter-allowance: 20
threads: 1
links: {modbus-rtu: drive, modbus-tcp: 1502, socketcand: 0, http: 8080, listen: "::1", token: a}
