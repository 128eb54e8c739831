# The keys of format 1, from the release's `rfexposure schema`.
top: [format, device, report, rules, population, distance, radios, scenarios]
device: [name, maker, model, fcc_id, ised_id]
report: [number, date, lab, author, logo]
radio: [name, frequency, band, power, eirp, erp, field, measured, sar, gain, chains, correlated, tolerance,
  loss, duty, duty_basis, maker, fcc_id, source, position, modes]
mode: [name, frequency, band, power, eirp, erp, field, measured, sar, gain, chains, correlated, tolerance,
  loss, duty, duty_basis]
scenario: [name, distance, population, radios, method, body, reflection]
item: [radio, gain, loss, distance, one_of]
