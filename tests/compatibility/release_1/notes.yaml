# For each note code in the release's docs/results.md, a device that gets it.
assumed-band: {radios: {r: {band: Band 4, eirp: 20 dBm}}}
assumed-encoding: {radios: {r: {name: Café, frequency: 915 MHz, eirp: 20 dBm}}}
assumed-gain: {distance: 10 mm, radios: {r: {frequency: 2440 MHz, eirp: 3 mW}}}
both-fields-needed: {rules: [icnirp-2020], radios: {r: {frequency: 13.56 MHz, measured: 1 V/m at 20 cm}}}
duty-basis-missing: {radios: {r: {frequency: 915 MHz, eirp: 20 dBm, duty: 50%}}}
evaluation-needed: {distance: 5 mm, radios: {r: {frequency: 2440 MHz, power: 1 W, gain: 0 dBi}}}
field-above-limit: {rules: [eu], radios: {r: {frequency: 2440 MHz, eirp: 5 W}}}
frequency-outside-band: {radios: {r: {band: LTE B2, frequency: 915 MHz, eirp: 20 dBm}}}
general-limits-in-sum:
  population: occupational
  distance: 10 mm
  radios: {a: &weak {frequency: 2440 MHz, power: 2 mW, gain: 0 dBi}, b: *weak}
key-not-applied: {radios: {r: {frequency: 915 MHz, measured: 1 V/m at 20 cm, tolerance: 1 dB}}}
measured-too-far: {radios: {r: {frequency: 915 MHz, measured: 1 V/m at 1 m}}}
nerve-stimulation:
  rules: [ised]
  radios: {r: {frequency: 2 MHz, modes: [{measured: 5 V/m at 20 cm}, {measured: 0.05 A/m at 20 cm}]}}
options-truncated:
  radios: {a: *weak, b: *weak}
  scenarios: [{radios: [&either {one_of: [a, b]}, *either, *either, *either, *either, *either, *either, *either]}]
outside-table: {radios: {r: {frequency: 200 GHz, eirp: 20 dBm}}}
pulse-peak: {rules: [eu], radios: {r: {frequency: 9400 MHz, eirp: 100 W, duty: 0.01%}}}
reactive-near-field: {radios: {r: {frequency: 150 MHz, eirp: 20 dBm}}}
repeated-radio: {radios: {a: *weak}, scenarios: [{radios: [a, a]}]}
reported-sar: {radios: {r: {sar: 0.8 W/kg}}}
service-cap: {distance: 1 m, radios: {r: {band: LTE B4, power: 24 dBm, gain: 12 dBi}}}
unconfirmed-table: {rules: [fcc, ised, au], radios: {a: *weak, b: *weak}, scenarios: [{reflection: full}]}
unused-radio: {radios: {a: *weak, b: *weak}, scenarios: [{radios: [a]}]}
