name: eGauge meter readings
source: Rebuilt from descriptions, in eGauge's help pages and a public client.
# Usage includes what the site made for itself, so the utility's meter sees the difference.
columns:
  Date & Time: date
  Usage [kWh]|use [kWh]: net
  Generation [kWh]|gen [kWh]: {role: net, subtract: true}
settings: {unit: kwh, cumulative: "yes"}
