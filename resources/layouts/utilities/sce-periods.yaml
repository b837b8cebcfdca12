name: Southern California Edison usage download
source: Rebuilt from descriptions, in public code that reads its files.
kind: intervals
# The headings name no unit.
columns:
  Energy Consumption time Period Start: start
  Energy Consumption time Period End: end
  Delivered: kwh
optional:
  Received: export
settings: {unit: kwh}
