format: 2
id: versant-standby-30-large
name: Standby 30, large
uses: [versant/common, versant/standby, versant/stranded-cost, versant/conservation, versant/holidays, versant/time-of-use, versant/coincident-option, versant/large-demand, versant/primary, versant/large-supply, versant/sales-tax]
availability:
  summary: Sites that pay for at least 500 kW, with generators that are 25% to under 50% of their peak.
  conditions:
    - {key: standby_30_share, text: your generators are rated at 25% to under 50% of your peak demand}
versions:
  - effective: 2024-01-01
    charges:
      - {name: Customer charge, section: Distribution, on: month, price: 1621.74}
      - {name: Peak distribution demand charge, section: Distribution, on: peak_demand, price: 2.23}
      - {name: Shoulder distribution demand charge, section: Distribution, on: shoulder_demand, price: 1.26}
      - {name: Off-peak distribution demand charge, section: Distribution, on: off_peak_demand, price: 0.33}
      - name: Distribution service
        section: Distribution
        on: kwh
        price: {by_period: {peak: 0.01936, shoulder: 0.01614, off_peak: 0.00995}}
    # The kWh totals are lost from this page. These are Standby 50's, which has the same prices.
    printed:
      - {per: peak_demand, total: 19.63}
      - {per: shoulder_demand, total: 1.26}
      - {per: kwh, total: {by_period: {peak: 0.04418, shoulder: 0.04096, off_peak: 0.03477}}}
      - {per: month, of: [Distribution], total: {parts: {Customer charge: 1621.74, Minimum demand: 1910.00}}}
