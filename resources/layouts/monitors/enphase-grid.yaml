name: Enphase energy report with grid flows
source: Rebuilt from descriptions, in public code that reads its files.
kind: intervals
columns:
  Date/Time: date
  Energy Consumed (Wh): ignored
  Energy Produced (Wh): ignored
  Imported from Grid (Wh): kwh
optional:
  Exported to Grid (Wh): export
settings: {unit: wh}
