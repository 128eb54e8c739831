# An imaginary gateway of two modules, with its own antennas, for three markets.
#   rfexposure report examples/gateway.yaml -o gateway.pdf --per-market --checklist checklist.pdf
format: 1
rules: [fcc, ised, eu]
distance: 25 cm

device:
  name: Example gateway
  description: A wall-mounted router with cellular backhaul
  use: fixed
  model: GW-100
  maker: Example Devices Ltd
  address: 1 Sample Road, Exampleton
  hardware_version: Rev. C
  firmware_version: 2.4.1
  fcc_id: XXXXX-GW100
  ised_id: 00000-GW100
  hvin: GW-100
  pmn: Example gateway

report:
  cover: true
  number: EX-2026-014
  date: 2026-03-02
  applicant: Example Devices Ltd
  applicant_address: 1 Sample Road, Exampleton
  lab: Example Test Laboratory
  lab_address: 20 Specimen Street, Exampleton
  author_title: Test engineer
  approver_title: Technical manager
  revisions:
    - {version: "1.0", date: 2026-02-16, change: First issue}
    - {version: "1.1", date: 2026-03-02, change: The cellular antenna was changed}
  paragraphs:
    - title: Installation
      text: The gateway is screwed to a wall, out of reach. Both modules can transmit at the same time.

radios:
  # The modes stay as each module's report gives them. `antenna` replaces their gains.
  cellular:
    name: LTE modem
    maker: Example Modules Inc.
    model: CM-4
    fcc_id: XXXXX-CM4
    ised_id: 00000-CM4
    report_number: CM4-RF-01
    tolerance: 2 dB
    antenna:
      type: Dipole
      model: AN-7
      gain: {690-960 MHz: 2.5 dBi, 1700-2700 MHz: 4 dBi}
      loss: 0.5 dB
    modes:
      - {name: LTE B2, power: 23 dBm, gain: 0 dBi, markets: [us, ca]}
      - {name: LTE B4, power: 23 dBm, gain: 0 dBi, markets: [us, ca]}
      - {name: LTE B12, power: 23 dBm, gain: 0 dBi, markets: [us, ca]}
      - {name: LTE B13, power: 23 dBm, gain: 0 dBi, markets: [us]}
      - {name: LTE B3, power: 23 dBm, gain: 0 dBi, markets: [eu]}
      - {name: LTE B8, power: 23 dBm, gain: 0 dBi, markets: [eu]}
      - {name: LTE B20, power: 23 dBm, gain: 0 dBi, markets: [eu]}
  wifi:
    name: Wi-Fi module
    maker: Example Modules Inc.
    model: WM-2
    fcc_id: XXXXX-WM2
    ised_id: 00000-WM2
    report_number: WM2-RF-03
    tolerance: 1 dB
    antenna:
      type: PCB trace
      gain: {2400-2500 MHz: 2 dBi, 5150-5850 MHz: 3.5 dBi}
    modes:
      - {name: 802.11b, frequency: 2412-2462 MHz, power: 20 dBm, gain: 1 dBi, markets: [us, ca]}
      - {name: 802.11b, frequency: 2412-2472 MHz, power: 16.5 dBm, gain: 1 dBi, markets: [eu]}
      - {name: 802.11ac, frequency: 5180-5240 MHz, power: 17 dBm, gain: 2 dBi}
