# Uses every key of format 1. It stands for the files that users have stored, so it is never edited.
format: 1
device: {name: Field gateway, maker: Example Radio, model: FG-1, fcc_id: XYZ-FG1, ised_id: 12345-FG1}
report: {number: R-0417, date: 3 March 2026, lab: Example Lab, author: A. Writer, logo: logo.png}
rules: [fcc, fcc-v06, ised, ised-5, eu, icnirp-2020, au]
population: general
distance: 25 cm
radios:
  wifi:
    name: Wi-Fi module
    maker: Example Modules
    fcc_id: XYZ-WM2
    source: Module report, page 7
    position: [0 cm, 5 cm, 0 cm]
    frequency: 2412-2462 MHz
    power: 20 dBm
    gain: 3 dBi
    chains: 2
    correlated: true
    tolerance: 1 dB
    loss: 0.5 dB
    duty: 80%
    duty_basis: The protocol's gaps
    modes:
      - {name: Defaults}
      - {name: Unequal, band: U-NII-3, power: 0.1 W, gain: [2 dBi, 4 dBi], correlated: false, tolerance: 1.5 dB}
      - {name: Single, frequency: 5.2 GHz, power: 17±2 dBm, chains: 1, loss: 1 dB, duty: 2/8, duty_basis: Two slots}
  lte: {position: [8 cm, 0 cm, 1 cm], gain: 0 dBd, modes: modes.csv}
  stated:
    frequency: 915 MHz
    modes:
      - {name: EIRP, eirp: 24 dBm}
      - {name: ERP, erp: 200 mW}
      - {name: Field, field: 110 dBuV/m at 3 m}
      - {name: Measured, measured: 0.02 mW/cm2 at 20 cm}
  beacon: {band: LTE B13, eirp: 20 dBm}
  pager: {frequency: 450 MHz, erp: 5 W}
  remote: {frequency: 433.92 MHz, field: 90 dBuV/m at 3 m}
  radar: {frequency: 24 GHz, measured: 12 V/m at 20 cm}
  ble: {frequency: 2402-2480 MHz, power: 2 mW, gain: 1.2 numeric}
  handset: {frequency: 1880 MHz, sar: 0.8 W/kg}
  headset: {modes: [{name: Voice, frequency: 1925 MHz, sar: 0.3 W/kg}]}
scenarios:
  - {name: Desk, radios: [wifi, lte]}
  - name: Host
    radios:
      - {radio: wifi, gain: 5 dBi, loss: 2 dB, distance: 30 cm}
      - one_of: [stated, {radio: lte, gain: 4 dBi}]
  - {name: Mast, distance: 1 m, population: occupational, reflection: ground, radios: [beacon, pager, remote, radar]}
  - {name: Too strong, distance: 20 cm, radios: [pager]}
  - {name: Exempt, distance: 30 cm, method: exemption, radios: [lte]}
  - {name: Worn, distance: 10 mm, radios: [ble]}
  - {name: In the hand, distance: 5 mm, body: extremity, radios: [handset, headset]}
