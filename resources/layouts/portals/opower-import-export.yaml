name: Opower interval download with exports
source: Checked against a PG&E download, opower_pge_import_export.csv among the public samples.
kind: intervals
columns:
  TYPE: ignored
  DATE: date
  START TIME: start
  END TIME: end
  IMPORT (kWh): kwh
  EXPORT (kWh): export
  NOTES: ignored
optional:
  IMPORT COST: cost
settings: {unit: kwh}
