name: PSEG Long Island interval download
source: Rebuilt from descriptions.
columns:
  Start: ignored
  # "Meter #123 - Off-Peak". A "g" after the number marks what was sent to the grid.
  # The period is kept as the channel, since a day or a bill has a row for each.
  Meter: {role: meter, pattern: '^Meter #(?P<meter>\d+)(?: - )?(?P<channel>g|.*)'}
  kWh: kwh
optional:
  kW: {role: kw, unit: kw}
channels:
  g: {role: export}
settings: {unit: kwh}
