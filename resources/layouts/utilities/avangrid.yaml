name: Avangrid usage download
source: Rebuilt from descriptions, in the tests of a public parser.
# Hours, days and bills come under the same headings, so the kind is inferred.
columns:
  Account Number: ignored
  Service: ignored
  Start Time: start
  End Time: end
  # Inferred, since rows may be gas.
  Usage: ignored
  Units: ignored
  Costs: cost
  Weather: ignored
