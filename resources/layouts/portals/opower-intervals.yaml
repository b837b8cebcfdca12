name: Opower interval download
source: Checked against a PG&E download, opower_pge_15min.csv among the public samples.
kind: intervals
columns:
  TYPE: ignored
  DATE: date
  START TIME: start
  END TIME: end
  # Inferred: the unit is in this heading or in a UNITS column, and may be therms.
  USAGE|USAGE (*): ignored
  NOTES: ignored
optional:
  COST: cost
