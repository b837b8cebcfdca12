name: Enphase energy report
source: Rebuilt from descriptions, in public code that reads its files.
kind: intervals
# Consumption includes what the site made for itself, so the utility's meter sees the difference.
columns:
  Date/Time: date
  Energy Consumed (Wh): net
  Energy Produced (Wh): {role: net, subtract: true}
settings: {unit: wh}
