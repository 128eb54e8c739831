# An imaginary 15 W charging pad, with a probe's readings around it at two loads.
format: 1
device:
  name: Example charging pad
  model: QP-15
  maker: Example Devices Ltd
  fcc_id: XXXXX-QP15
report: {number: EX-2026-034, date: 2026-04-20}
distance: 20 cm

radios:
  coil:
    name: Charging coil
    source: Probe readings in report EX-2026-033
    frequency: 111-148 kHz
    charger: {coil_power: 15 W, contact: true}
    measured:
      - {position: Top, load: Full, distance: 20 cm, e: 3.12 V/m, b: 0.41 uT}
      - {position: Front, load: Full, distance: 15 cm, e: 2.05 V/m, b: 0.33 uT}
      - {position: Rear, load: Full, distance: 15 cm, e: 1.87 V/m, b: 0.29 uT}
      - {position: Left, load: Full, distance: 15 cm, e: 2.21 V/m, b: 0.36 uT}
      - {position: Right, load: Full, distance: 15 cm, e: 2.14 V/m, b: 0.35 uT}
      - {position: Top, load: Standby, distance: 20 cm, e: 1.46 V/m, b: 0.18 uT}
      - {position: Front, load: Standby, distance: 15 cm, e: 0.98 V/m, b: 0.12 uT}
      - {position: Rear, load: Standby, distance: 15 cm, e: 0.91 V/m, b: 0.11 uT}
      - {position: Left, load: Standby, distance: 15 cm, e: 1.02 V/m, b: 0.14 uT}
      - {position: Right, load: Standby, distance: 15 cm, e: 1.05 V/m, b: 0.13 uT}
