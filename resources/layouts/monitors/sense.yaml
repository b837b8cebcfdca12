name: Sense data export
source: Rebuilt from descriptions, in two public parsers and the rows that their tests quote.
columns:
  DateTime: start
  Device ID: ignored
  Name: channel
  Device Type: ignored
  Avg Wattage: ignored
  kWh: kwh
channels:
  Total Usage: {}
  # Written as negative, so the sum is what the utility's meter sees.
  Solar Production: {role: kwh}
  # Devices are within the total.
  "*": {role: ignored}
settings: {unit: kwh, cumulative: "no"}
