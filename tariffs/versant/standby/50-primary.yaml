format: 2
id: versant-standby-50-primary
name: Standby 50, primary
uses: [versant/common, versant/standby, versant/stranded-cost, versant/conservation, versant/holidays, versant/coincident-option, versant/medium-demand, versant/primary, versant/standard-offer, versant/medium-supply, versant/sales-tax]
availability:
  summary: Sites whose own generators are 50% or more of their peak demand.
  limits: [{on: highest_kw, below: 500, bills: 12}]
  conditions:
    - {key: standby_50_share, text: your generators are rated at 50% or more of your peak demand}
versions:
  - effective: 2024-01-01
    charges:
      - {name: Customer charge, section: Distribution, on: month, price: 1621.74}
      - {name: Distribution demand charge, section: Distribution, on: demand, price: 2.04}
      - {name: Distribution service, section: Distribution, on: kwh, price: 0.02184}
    printed:
      - {per: demand, total: 19.44}
      - {per: kwh, total: 0.04666}
      - {per: month, of: [Distribution], total: {parts: {Customer charge: 1621.74, Minimum demand: 51.00}}}
