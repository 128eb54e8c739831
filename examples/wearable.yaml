# An imaginary heart-rate strap with one Bluetooth radio. Add --rules ised or --rules eu for other markets.
format: 1
rules: [fcc]
distance: 5 mm

device:
  name: Example strap
  description: A heart-rate sensor worn on the chest
  use: worn
  model: HR-1
  maker: Example Devices Ltd
  fcc_id: XXXXX-HR1
  ised_id: 00000-HR1
  hvin: HR-1
  pmn: Example strap

report: {number: EX-2026-021, date: 2026-03-09}

radios:
  ble:
    name: Bluetooth LE
    frequency: 2402-2480 MHz
    power: 2±1 dBm
    antenna: {type: Ceramic chip, gain: 0.5 dBi}
