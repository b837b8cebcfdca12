name: Eversource usage history
source: Rebuilt from descriptions, in public parsers of its electric and gas files.
kind: paper_bills
columns:
  Read Date: end
  # No unit is set: a gas account's history has the same headings.
  Usage: kwh
  Number of Days: duration
  Usage per day: ignored
  Charge: cost
  Average Temperature: ignored
