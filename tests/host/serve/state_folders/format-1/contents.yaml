# What each folder was given before its server was stopped: values, an overvoltage in the history,
# and a turned shaft. Every later release must open these folders, so they are never made anew.
generic:
  choose: {protection.history_index: 1}
  values: {gain.speed_rad_s: 500.5, '6083:00': 123456, '607C:00': -5000, signal.history.number: 15}
  position_rev: 20.4716
aimotor:
  choose: {H0B_33: 1}
  values: {H06_03: -321, H06_05: 77, H11_12: -123456, H0B_34: 1024}
  position_rev: 20.4716
cs:
  values: {Pn087: 321, Pn043: -77, Pn036: 2000, Fn000_0: 13}
  position_rev: 19.9461
sv3:
  choose: {P21.30: 1}
  values: {P05.13: 77, P06.00: 321, '607C:00': -123456, P21.31: 1045}
  position_rev: 0.2499
wise-mini:
  values: {P01.00: 555, P01.00@3: 666, P04.36: 77, '6083:00': 123456, P10.81: 120}
  position_rev: 0.222
wise-mini-2:
  values: {P01.00: 555, P01.00@1: 666, P04.36: 77, '6083:00': 123456, P10.81: 120}
  position_rev: 0.222
wise-mini-3:
  values: {P01.00: 555, P01.00@2: 666, P04.36: 77, '6083:00': 123456, P10.81: 120}
  position_rev: 0.222
b1e:
  values: {Pr1.01: 77, Pr2.12: -20, '6084:00': 123456}
  position_rev: 0.6
