name: eGauge average power
source: Rebuilt from descriptions, in eGauge's help pages and public code that reads its files.
kind: intervals
# Usage includes what the site made for itself, so the utility's meter sees the difference.
columns:
  Date & Time: date
  Usage [kW]|use [kW]: net
  Generation [kW]|gen [kW]: {role: net, subtract: true}
settings: {unit: kw}
