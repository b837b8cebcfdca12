name: Tesla app power export
source: Rebuilt from descriptions, in public code that reads its files.
kind: intervals
# Home includes what the panels and the battery gave. The utility's meter sees only Grid.
columns:
  Date time: date
  Home (kW): ignored
  Grid (kW): net
settings: {unit: kw}
