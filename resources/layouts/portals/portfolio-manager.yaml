name: ENERGY STAR Portfolio Manager meter entries
source: Rebuilt from descriptions, in public code that reads its workbooks.
kind: paper_bills
columns:
  # Meters of different properties often share a name, so the ID is part of it.
  Portfolio Manager Meter ID: meter
  Meter Type: channel
  Start Date: start
  End Date: end
  Usage/Quantity: kwh
  Usage Units: unit
optional:
  Meter Name: meter
  Demand (kW): {role: kw, unit: kw}
  Cost ($): cost
channels:
  Electric - Grid|Electric|Electric - Unknown: {}
  # Fuels may be in kBtu or kWh too, and power made on site is not on the bill.
  "*": {role: ignored}
