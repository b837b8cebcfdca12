name: Opower billing download
source: Rebuilt from descriptions, in public parsers of ComEd, Eversource and National Grid files.
columns:
  TYPE: ignored
  START DATE: start
  END DATE: end
  # Inferred: the unit is in this heading or in a UNITS column, and may be therms.
  USAGE|USAGE (*)|IMPORT (kWh): ignored
  NOTES: ignored
optional:
  COST: cost
