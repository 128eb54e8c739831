# An imaginary Ku-band earth station on a roof. Nobody can enter its beam within 150 m.
format: 1
device:
  name: Example earth station
  use: fixed
  model: ES-24
  maker: Example Devices Ltd
report: {number: EX-2026-030, date: 2026-04-13}
distance: 150 m

radios:
  uplink:
    name: Ku-band uplink
    frequency: 14250 MHz
    power: 40 W
    antenna:
      type: Gregorian dish
      gain: 49.2 dBi
      loss: 0.5 dB
      diameter: 2.4 m
      subreflector: 30 cm
