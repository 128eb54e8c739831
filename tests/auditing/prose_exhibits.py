"""Exhibits without a table, in the shapes of public filings.

The figures are worked from S = PG/(4 pi r^2), 47 CFR 1.1310 and KDB 447498. In "[right>wrong]" the first is correct,
and the second is a planted mistake.
"""

MPE = "Evaluation under 47 CFR 1.1310\n"
EXCLUSION = "SAR test exclusion by KDB 447498 D01 v06\n"

PROSE = {
    "a list with units last": f"""{MPE}\
Peak power into the antenna:   18.00   (dBm)
Peak power into the antenna:   [63.096>53.096]   (mW)
Gain of the antenna:   3   (dBi)
Gain of the antenna:   [1.995>1.595]   (numeric)
Distance:   20   (cm)
Frequency:   915   (MHz)
Limit at this frequency:   [0.61>0.81]   (mW/cm^2)
Power density at this frequency:   [0.025046>0.015046]   (mW/cm^2)
Largest allowed gain:   [16.86>18.86]   (dBi)""",
    "symbols": f"""{MPE}\
f = 2440 MHz
P = 237 mW
G = -2 dBi = [0.631>0.831]
R = 20 cm
S = PG/4πR² = [0.0298>0.595] mW/cm2
Limit = 1.0 mW/cm2""",
    "a legend beside the working": f"""{MPE}\
The radio works on 2441 MHz.
EIRP = P + G                         with
EIRP = 9.50 dBm + 2.50 dBi           P = power into the antenna (mW)
EIRP = 12.00 dBm                             G = gain of the antenna (dBi)
S = (8.91*1.78) / (4 * 202 * π)      R = distance from the antenna (20 cm)
S = [0.0032>0.0016] mW/cm2""",
    "decibels over two lines": f"{MPE}EIRP = 9.50 dBm + 2.50 dBi     where\nEIRP = [12.00>11.00] dBm",
    "a working over three lines": f"""{MPE}\
S = PG / (4πR²)
S = (158.5 x 2.00) / (4 x π x 20²)
S = [0.0631>0.0431] mW/cm²""",
    "a working with the square lost": f"{MPE}S = (158.5 * 2.00) / (4 * 3.14 * 202) = [0.0631>0.0431] mW/cm2",
    "a working with pi lost": f"{MPE}S = (158.5 * 2.00) / (4 * 20^2) = [0.0631>0.0431] mW/cm2",
    "a working by the field": f"{MPE}Pd = (30 * 0.1585 * 2.00) / (377 * 0.2^2) = [0.631>0.431] W/m2",
    "values in a legend": f"""{MPE}\
The channel is at 5785 MHz.
with S = power density limit (1 mW/cm2)
P = power into the antenna (800.0 mW)
G = gain of the antenna (25.12 numeric)
R = [39.99>29.99] cm""",
    "one paragraph": f"""{MPE}\
The sensor transmits at 2405 MHz with a conducted power of 19.0 dBm into an antenna with a gain of 2.0 dBi.
At a distance of 20 cm the power density is [0.0250>0.0150] mW/cm2, which is below the limit of 1.0 mW/cm2.""",
    "the result first": f"""{MPE}\
The power density at 20 cm is [0.0250>0.0150] mW/cm2.
It rests on these figures.
Frequency: 2405 MHz
Output power: 19.0 dBm
Antenna gain: 2.0 dBi""",
    "solved for the distance": f"""{MPE}\
The measured ERP is 30.0 dBm (1.000 W) at 836.6 MHz.
The limit is 0.558 mW/cm2.
Solving for r gives r = [15.3>11.9] cm.""",
    "a minimum separation": f"""{MPE}\
Frequency: 462.5 MHz
EIRP: 5.00 W
Limit: 0.308 mW/cm2
Minimum separation distance: [35.9>25.9] cm""",
    "powers first and results after": f"""{MPE}\
The highest EIRP in each band is
GSM850: 26.00 dBm
GSM1900: 24.00 dBm
The power density at 20 cm is then
GSM850: [0.0792>0.0592] mW/cm2
GSM1900: [0.0500>0.0300] mW/cm2""",
    "a block for each mode": f"""{MPE}\
Distance: 20 cm
Antenna gain: 2.0 dBi
802.11b
Frequency: 2437 MHz
Power: 18.0 dBm
Power density: [0.0199>0.0159] mW/cm2
802.11g
Frequency: 2462 MHz
Power: 15.0 dBm
Power density: [0.0100>0.0199] mW/cm2""",
    "a line for each mode": f"""{MPE}\
R = 20 cm
BLE: P = 4.0 dBm, G = 2.0 dBi, S = [0.00079>0.00059] mW/cm2
WLAN: P = 18.0 dBm, G = 2.0 dBi, S = [0.0199>0.0159] mW/cm2""",
    "both units of density": f"""{MPE}\
Frequency: 824 MHz
EIRP: 800.0 mW
Distance: 20 cm
Power density: 0.1592 mW/cm2
               [1.592>1.392] W/m2""",
    "the limit worked out": f"""{MPE}\
Frequency: 903 MHz
Power: 500 mW
Gain: 4.5 dBi
Distance: 20 cm
Limit = f/1500 = 903/1500 = [0.602>0.702] mW/cm2
S = [0.280>0.180] mW/cm2""",
    "a duty cycle": f"""{MPE}\
Frequency = 824.2 MHz
Burst power = 33.0 dBm
Duty cycle = 25 %
Antenna gain = 1.0 dBi
Distance = 20 cm
Power density = [0.125>0.095] mW/cm2""",
    "the exponent on the line above": f"""{MPE}\
Frequency: 2412 MHz
Power: 100.0 mW
Gain: 3.0 dBi
Distance: 20 cm
                 2
S = [0.0397>0.0297] mW/cm""",
    "labels and values on separate lines": f"""{MPE}\
Frequency (MHz)
2412
Output power (dBm)
20.00
Antenna gain (dBi)
3.00
Distance (cm)
20
Power density (mW/cm2)
[0.0397>0.0297]
Limit (mW/cm2)
1.0""",
    "power from a field strength": f"""{EXCLUSION}\
Frequency: 433.92 MHz
The power follows from pt = (E x d)^2 / (30 x gt).
Field strength = 85.00 dBuV/m @3m
Antenna gain = 0 dBi
pt = [0.0949>0.0549] mW
(0.0949 mW / 5 mm) x √0.43392 GHz = [0.0125>0.0225] < 3""",
    "EIRP from a field strength": """Exemption by the 1 mW test of 47 CFR 1.1307(b)(3)
The field strength is 88.20 dBuV/m at 3 m.
EIRP = 88.20 - 95.2 = [-7.00>-9.00] dBm = [0.200>0.100] mW""",
    "an exclusion with its root lost": f"{EXCLUSION}(2.51 mW / 5 mm) * 2.480 GHz = [0.79>0.59] < 3.0",
    "an exclusion with a bare root": f"{EXCLUSION}2.51/5*√2.48=[0.79>0.59]<3.0",
    "an exclusion in a list": f"""{EXCLUSION}\
Frequency: 2480 MHz
Tune-up power: 3±1 dBm
Maximum power: [2.51>1.51] mW
Test separation: 5 mm
Calculated result: [0.79>0.59]
Limit: 3.0""",
    "a threshold worked out": f"""{EXCLUSION}\
The highest power is 2.0 dBm = [1.58>1.28] mW.
The exclusion threshold is 3.0 * 5 / sqrt(2.480) mW = [9.53>12.53] mW""",
    "a threshold over two lines": f"""{EXCLUSION}\
Exclusion threshold:
= 3.0 * 5 / sqrt (2.480) mW
= [9.53>12.53] mW""",
    "the higher of two powers": """Exemption by RSS-102 Issue 5 at a distance of 5 mm
Frequency: 2450 MHz
Conducted power: 2.00 mW
Antenna gain: -1.50 dBi
EIRP: [1.42>1.12] mW
Higher of EIRP and conducted power: [2.00>1.42] mW
Exemption limit: 4 mW""",
    "Canada's limit worked out": """Evaluation under RSS-102 Issue 5
Frequency: 2402 MHz
Distance: 20 cm
EIRP = 0.250 W
Exemption limit = 1.31 x 10-2 x 2402^0.6834 = [2.68>3.68] W""",
    "a field for the EU": """Assessment by EN 62311
Frequency: 2442 MHz
P = 0.050 W, G = 2.0 dBi, r = 0.2 m
E = √(30PG)/r = [7.71>5.71] V/m
Limit: 61 V/m""",
    "a distance in two units": f"""{MPE}\
Frequency: 156.8 MHz
Power: 25 W
Gain: 3 dBi
Limit: 0.2 mW/cm2
Safe distance: [140.9>110.9] cm (55.5 inches)""",
    "units inside the working": f"{MPE}Power density = 316.2 mW / (4 * π * (20 cm)²) = [0.0629>0.0429] mW/cm²",
    "a list in cells, with a loss": f"""{MPE}\
Tx frequency|915.0|MHz
Conducted power|27.0|dBm
Cable loss|1.0|dB
Antenna gain|6.0|dBi
EIRP|[32.0>31.0]|dBm
Distance|20|cm
Power density|[0.315>0.215]|mW/cm2
Limit|[0.61>0.71]|mW/cm2""",
    "units in the labels": f"""{MPE}\
Frequency (MHz): 2480
Max power (dBm): 8.0
Max power (mW): [6.31>5.31]
Antenna gain (dBi): 1.5
Numeric gain: [1.41>1.21]
R (cm): 20
S (mW/cm2): [0.00177>0.00127]
Limit (mW/cm2): 1""",
    "a density and a safe distance": f"""{MPE}\
Frequency = 2437 MHz
EIRP = 2000 mW
Limit = 1.0 mW/cm2
Power density at 20 cm = [0.398>0.298] mW/cm2
MPE distance = [12.62>10.62] cm""",
    "a distance for each population": f"""{MPE}\
Frequency: 450 MHz
Power: 10 W
Gain: 3 dBi
Occupational limit: 1.5 mW/cm2
General population limit: 0.3 mW/cm2
Safe distance, controlled: 32.5 cm
Safe distance, uncontrolled: [72.7>52.7] cm""",
    "a duty factor in a sentence": f"""{MPE}\
The radio is push-to-talk, with a duty factor of 50%.
Frequency: 156.8 MHz
Power: 25 W
Gain: 3 dBi
Limit: 0.2 mW/cm2
R = [99.6>79.6] cm""",
    "push-to-talk without a figure": f"""{MPE}\
A push-to-talk radio sends half the time.
Frequency: 156.8 MHz
Power: 25 W
Gain: 3 dBi
Limit: 0.2 mW/cm2
Minimum separation: 99.6 cm""",
    "a second antenna": f"""{MPE}\
Frequency: 2437 MHz
Power: 20.0 dBm
Distance: 20 cm
With the whip
Antenna gain: 2.0 dBi
Power density: [0.0315>0.0215] mW/cm2
With the panel
Antenna gain: 8.0 dBi
Power density: [0.1255>0.0955] mW/cm2""",
    "a distance under a root": f"""{MPE}\
R = √(1000*3.98/(4*3.14*1.0)) = [17.8>14.8] cm""",
    "a distance from decibels": f"""{MPE}\
d = 0.282 * 10^((20.0 + 3.0)/20) / √1.0 = [3.98>2.98] cm""",
    "an exclusion in square brackets": f"""{EXCLUSION}\
Worst case: 2402 MHz, tune-up 4.0 dBm ([2.512>2.112] mW)
[2.512/5] x [√2.402] = [0.779>0.579] ≤ 3.0""",
    "a share of the limit": f"""{MPE}\
Frequency: 915 MHz
EIRP: 1000 mW
Distance: 20 cm
Power density: 0.199 mW/cm2
Limit: 0.61 mW/cm2
Percent of limit: [32.6>22.6] %""",
    "the SAR-based threshold": """Exemption by 47 CFR 1.1307(b)(3)(i)(B)
Frequency: 2480 MHz
Separation distance: 5 mm
Conducted power: 1.50 mW
Gain: 1.0 dBi
ERP: [1.15>0.95] mW
Pth = [2.72>3.72] mW""",
    "Canada's units": """RSS-102 Issue 5
f = 2412 MHz
EIRP = 0.400 W
d = 0.2 m
S = [0.796>0.596] W/m2
Limit = [5.37>6.37] W/m2""",
    "a line for each channel": f"""{MPE}\
Antenna gain: 2.0 dBi; distance: 20 cm
Low channel 2402 MHz: 10.0 dBm, [0.00315>0.00215] mW/cm2
High channel 2480 MHz: 12.0 dBm, [0.00500>0.00300] mW/cm2""",
    "a margin in decibels": f"""{MPE}\
Frequency: 2437 MHz
Power: 20.0 dBm
Gain: 2.0 dBi
Distance: 20 cm
Power density: 0.0315 mW/cm2
Limit: 1 mW/cm2
Margin of compliance: [15.0>18.0] dB""",
    "a numeric gain on its own line": f"""{MPE}\
P = 20.0 dBm
G = -2.0 dBi
G = 0.631
R = 20 cm
S = [0.0126>0.0106] mW/cm2""",
    "a limit whose value runs on": f"""{MPE}\
At 902.75 MHz the limit is f/1500
= 0.6018 mW/cm2
P = 27.0 dBm = 500 mW
G = 4.5 dBi = 2.818
At 20 cm separation,
S = [0.2803>0.1803] mW/cm2""",
}
