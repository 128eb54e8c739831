// The source of flawed.pdf, an imaginary exhibit whose second row leaves out the antenna's gain.
#set page(width: 17cm, height: 7cm, margin: 0.8cm)
#set document(date: none)
= RF exposure statement

The router is used at least 20 cm from people, and is held to the general limits of 47 CFR 1.1310.

*Table 1. Power density*
#table(
  columns: 6,
  [Mode], [Frequency (MHz)], [Power (dBm)], [Gain (dBi)], [Power density (mW/cm²)], [Limit (mW/cm²)],
  [LTE Band 2], [1850], [25.0], [8.0], [0.397], [1.000],
  [LTE Band 12], [699], [25.0], [9.0], [0.063], [0.466],
  [802.11b], [2437], [20.0], [3.0], [0.040], [1.000],
)

Each mode is within its limit, so the device complies.
