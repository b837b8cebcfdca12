format: 2
id: versant-standby-50-secondary
name: Standby 50, secondary
uses: [versant/common, versant/standby, versant/stranded-cost, versant/conservation, versant/holidays, versant/coincident-option, versant/medium-demand, versant/secondary, versant/standard-offer, versant/medium-supply, versant/sales-tax]
availability:
  summary: Sites whose own generators are 50% or more of their peak demand.
  conditions:
    - {key: standby_50_share, text: your generators are rated at 50% or more of your peak demand}
versions:
  - effective: 2024-01-01
    charges:
      - {name: Customer charge, section: Distribution, on: month, price: 1621.74}
      - {name: Distribution demand charge, section: Distribution, on: demand, price: 2.22}
      - {name: Distribution service, section: Distribution, on: kwh, price: 0.02760}
    # The demand and kWh totals are lost from this page. The kWh prices are Standby 30's.
    printed:
      - {per: kwh, total: 0.05242}
      - {per: month, of: [Distribution], total: {parts: {Customer charge: 1621.74, Minimum demand: 55.50}}}
