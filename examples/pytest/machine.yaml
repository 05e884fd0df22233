drives:
  - model: aimotor
    set: {H02_00: 0, H06_05: 200} # speed mode, and 200 ms for each 1000 rpm
