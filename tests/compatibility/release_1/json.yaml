# The keys and types of each command's --json and each route's answer, as surface.shape_of writes them.
evaluate:
  $: {format: integer, verdict: string, evaluations: array, "evaluations[]": object, notes: array, "notes[]": object}
  $.evaluations[]: {rules: string, population: string, scenario: string, option: integer, distance_cm: number,
    verdict: string, total_ratio: null number, minimum_distance_cm: null number, radios: array, "radios[]": object}
  $.evaluations[].radios[]: {id: string, distance_cm: number, ratio: null number, worst_mode: string, modes: array,
    "modes[]": object}
  $.evaluations[].radios[].modes[]: {name: string, method: string, frequency_mhz: null number, eirp_dbm: null number,
    eirp_mw: null number, power_density_mw_cm2: null number, limit_mw_cm2: null number, margin_mw_cm2: null number,
    e_field_v_m: null number, e_limit_v_m: null number, ratio: null number, compared_mw: absent number,
    threshold_mw: absent number, citation: absent string, sar_w_kg: absent number, sar_limit_w_kg: absent number,
    exclusion_value: absent null number, exclusion_value_unrounded: absent null number,
    estimated_sar_w_kg: absent number, stimulation_ratio: absent number}
  $.notes[]: {code: string, severity: string, where: string, message: string, rules: null string}
solve --for gain:
  $: {format: integer, solutions: array, "solutions[]": object, notes: array, "notes[]": object}
  $.solutions[]: {radio: string, mode: string, max_gain_dbi: null number, limited_by: string, reason: string,
    key: string, present_gain_dbi: null number, exposure_gain_dbi: null number, service_cap_gain_dbi: null number}
  $.notes[]: {code: string, severity: string, where: string, message: string, rules: string}
solve --for power:
  $: {format: integer, solutions: array, "solutions[]": object, notes: array, "notes[]": object}
  $.solutions[]: {radio: string, mode: string, max_power_dbm: null number, limited_by: string, reason: string,
    key: string, present_power_dbm: null number, exposure_power_dbm: null number, service_cap_power_dbm: null number}
  $.notes[]: {code: string, severity: string, where: string, message: string, rules: string}
map:
  $: {format: integer, verdict: string, rules: string, scenario: string, option: integer, plane: string,
    offset_cm: number, distance_cm: number, total_ratio: number, minimum_distance_cm: number, boundary: null object,
    notes: array, "notes[]": object}
  $.boundary: {x_min_cm: absent number, x_max_cm: absent number, y_min_cm: absent number, y_max_cm: absent number,
    max_distance_cm: number, z_min_cm: absent number, z_max_cm: absent number}
  $.notes[]: {code: string, severity: string, where: string, message: string, rules: null string}
limits:
  $: {format: integer, limits: array, "limits[]": object, other_limits: array, "other_limits[]": object}
  $.limits[]: {rules: string, population: string, frequency_mhz: number, e_v_m: null number, h_a_m: null number,
    power_density_mw_cm2: null number, averaging_minutes: null number, citation: string, unconfirmed: array,
    range_mhz: absent array, "range_mhz[]": number, formulas: absent object, density_unit: absent string,
    "unconfirmed[]": string}
  $.limits[].formulas: {e: absent string, h: absent string, s: absent string, b: absent string}
  $.other_limits[]: {rules: string, population: string, frequency_mhz: number, e_v_m: null number, h_a_m: null number,
    power_density_mw_cm2: null number, averaging_minutes: null number, citation: string, unconfirmed: array,
    range_mhz: absent array, "range_mhz[]": number, formulas: absent object, density_unit: absent string,
    role: string, "unconfirmed[]": string}
  $.other_limits[].formulas: {e: absent string, h: absent string, s: absent string, b: absent string}
import:
  $: {format: integer, device: object, missing: array, notes: array, "notes[]": object, "missing[]": string}
  $.device: {format: integer, device: absent object, rules: array, "rules[]": string, distance: string,
    radios: object, scenarios: array, "scenarios[]": object}
  $.device.device: {fcc_id: string}
  $.device.radios: {"*": object}
  $.device.radios.*: {name: string, source: string, modes: array, "modes[]": object}
  $.device.radios.*.modes[]: {name: string, frequency: string, gain: string, power: string}
  $.device.scenarios[]: {name: string, radios: array, "radios[]": string}
  $.notes[]: {code: string, severity: string, where: string, message: string, rules: "null"}
audit:
  $: {format: integer, outcome: string, documents: array, "documents[]": object}
  $.documents[]: {path: string, outcome: string, error: null string, rules: null string, population: null string,
    rows_checked: integer, rows_skipped: integer, equations_checked: integer, sums_checked: integer,
    verdict_changes: boolean, findings: array, "findings[]": object, sums: array, "sums[]": object,
    assumptions: array, "assumptions[]": string}
  $.documents[].findings[]: {code: string, severity: string, message: string, page: integer null, table: null string,
    row: null string, column: null string, printed: null string, expected: null number, understates: boolean}
  $.documents[].sums[]: {name: string, printed: string, recomputed: number}
/api/view:
  $: {result: absent object, errors: absent array, "errors[]": object}
  $.result: {verdict: string, ratio: string, case: string, governing: object, distance: string, left_out: string,
    modes: array, "modes[]": object, scenarios: array, "scenarios[]": object, notes: array, "notes[]": object}
  $.result.governing: {radio: string, path: array, "path[]": string, mode: string, name: string}
  $.result.modes[]: {path: array, "path[]": string, ratio: string, over: boolean}
  $.result.scenarios[]: {title: string, rules: string, verdict: string, outcome: string, limit_at: number,
    option_count: integer, options: array, "options[]": object}
  $.result.scenarios[].options[]: {number: integer, verdict: string, total: string, shares: array, "shares[]": object}
  $.result.scenarios[].options[].shares[]: {radio: string, name: string, ratio: string, width: number}
  $.result.notes[]: {severity: string, where: string, message: string}
  $.errors[]: {message: string, path: array, "path[]": integer string}
/api/open:
  $: {kind: string, device: object, notes: absent array, "notes[]": object, missing: absent array,
    "missing[]": string}
  $.device: {radios: object, format: absent integer, device: absent object, rules: absent array, "rules[]": string,
    distance: absent string, scenarios: absent array, "scenarios[]": object}
  $.device.radios: {"*": object}
  $.device.radios.*: {frequency: absent string, power: absent string, gain: absent string, name: absent string,
    source: absent string, modes: absent array, "modes[]": object}
  $.device.device: {fcc_id: string}
  $.device.radios.*.modes[]: {name: string, frequency: string, gain: string, power: string}
  $.device.scenarios[]: {name: string, radios: array, "radios[]": string}
  $.notes[]: {code: string, severity: string, where: string, message: string, rules: "null"}
/api/audit:
  $: {path: string, outcome: string, error: "null", rules: string, population: string, rows_checked: integer,
    rows_skipped: integer, equations_checked: integer, sums_checked: integer, verdict_changes: boolean,
    findings: array, "findings[]": object, sums: array, "sums[]": object, assumptions: array, "assumptions[]": string,
    label: string, verdict: string, summary: string, tables: array, "tables[]": object}
  $.findings[]: {code: string, severity: string, message: string, page: "null", table: null string, row: null string,
    column: null string, printed: null string, expected: null number, understates: boolean, cell: array null,
    "cell[]": integer}
  $.sums[]: {name: string, printed: string, recomputed: number}
  $.tables[]: {title: string, page: "null", headings: array, "headings[]": string, rows: array, "rows[]": array,
    "rows[][]": string}
/api/start:
  $: {version: string, rules: array, "rules[]": object, bands: array, "bands[]": string, example: object}
  $.rules[]: {id: string, title: string, market: string, never_with: null string}
/api/gains:
  $: {r: array, "r[]": object}
  $.r[]: {gain: string, reason: string}
/api/refusal:
  $: {format: integer, errors: array, "errors[]": object}
  $.errors[]: {text: string, message: string, place: string, path: array, "path[]": integer string}
