# Each command's arguments, by position, and its options. {} takes one value and has no default.
rfexposure:
  --version: {switch: true}
init:
  1: {default: device.yaml}
  --force: {switch: true}
evaluate:
  1: {required: true}
  --rules: {many: true}
  --population: {choices: [general, occupational], any_case: true}
  --distance: {}
  --encoding: {}
  --column: {many: true}
  --all: {switch: true}
  --json: {switch: true}
report:
  1: {required: true}
  -o: {required: true, many: true}
  --output: {required: true, many: true}
  --rules: {many: true}
  --population: {choices: [general, occupational], any_case: true}
  --distance: {}
  --encoding: {}
  --column: {many: true}
  --paper: {default: letter, choices: [letter, a4], any_case: true}
  --template: {}
  --max-gains: {switch: true}
  --json: {switch: true}
import:
  1: {required: true}
  -o: {}
  --output: {}
  --encoding: {}
  --column: {many: true}
  --distance: {}
  --force: {switch: true}
  --json: {switch: true}
audit:
  1: {required: true, many: true}
  -o: {many: true}
  --output: {many: true}
  --rules: {many: true}
  --population: {choices: [general, occupational], any_case: true}
  --encoding: {}
  --column: {many: true}
  --paper: {default: letter, choices: [letter, a4], any_case: true}
  --json: {switch: true}
solve:
  1: {required: true}
  --for: {default: gain, choices: [gain, power], any_case: true}
  --radio: {}
  --rules: {many: true}
  --population: {choices: [general, occupational], any_case: true}
  --distance: {}
  --encoding: {}
  --column: {many: true}
  --json: {switch: true}
map:
  1: {required: true}
  -o: {many: true}
  --output: {many: true}
  --scenario: {}
  --option: {}
  --plane: {default: xy, choices: [xy, xz, yz], any_case: true}
  --offset: {}
  --margin: {}
  --points: {default: 201, min: 2}
  --rules: {many: true}
  --population: {choices: [general, occupational], any_case: true}
  --distance: {}
  --encoding: {}
  --column: {many: true}
  --json: {switch: true}
serve:
  --port: {default: 8310, min: 0, max: 65535}
  --no-browser: {switch: true}
calc:
  --name: {}
  --frequency: {}
  --band: {}
  --power: {}
  --eirp: {}
  --erp: {}
  --field: {}
  --measured: {}
  --sar: {}
  --gain: {many: true}
  --chains: {}
  --correlated: {}
  --tolerance: {}
  --loss: {}
  --duty: {}
  --duty-basis: {}
  --method: {choices: [auto, exemption]}
  --body: {choices: [trunk, extremity]}
  --reflection: {choices: [none, ground, full]}
  --rules: {many: true}
  --population: {choices: [general, occupational], any_case: true}
  --distance: {}
  --json: {switch: true}
limits:
  1: {many: true}
  --rules: {many: true}
  --population: {choices: [general, occupational], any_case: true}
  --json: {switch: true}
schema: {}
