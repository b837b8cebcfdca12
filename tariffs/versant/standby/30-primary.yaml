format: 2
id: versant-standby-30-primary
name: Standby 30, primary
uses: [versant/common, versant/standby, versant/stranded-cost, versant/conservation, versant/holidays, versant/coincident-option, versant/medium-demand, versant/primary, versant/standard-offer, versant/medium-supply, versant/sales-tax]
availability:
  summary: Sites whose own generators are 25% to under 50% of their peak demand.
  limits: [{on: highest_kw, below: 500, bills: 12}]
  conditions:
    - {key: standby_30_share, text: your generators are rated at 25% to under 50% of your peak demand}
versions:
  - effective: 2024-01-01
    charges:
      - {name: Customer charge, section: Distribution, on: month, price: 1621.74}
      - {name: Distribution demand charge, section: Distribution, on: demand, price: 2.86}
      - {name: Distribution service, section: Distribution, on: kwh, price: 0.02184}
    printed:
      - {per: demand, total: 20.26}
      - {per: kwh, total: 0.04666}
      - {per: month, of: [Distribution], total: {parts: {Customer charge: 1621.74, Minimum demand: 71.50}}}
