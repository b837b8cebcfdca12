format: 2
id: versant-standby-50-large
name: Standby 50, large
uses: [versant/common, versant/standby, versant/stranded-cost, versant/conservation, versant/holidays, versant/time-of-use, versant/coincident-option, versant/large-demand, versant/primary, versant/large-supply, versant/sales-tax]
availability:
  summary: Sites that pay for at least 500 kW, with generators that are 50% or more of their peak.
  conditions:
    - {key: standby_50_share, text: your generators are rated at 50% or more of your peak demand}
versions:
  - effective: 2024-01-01
    charges:
      - {name: Customer charge, section: Distribution, on: month, price: 1621.74}
      - {name: Peak distribution demand charge, section: Distribution, on: peak_demand, price: 1.60}
      - {name: Shoulder distribution demand charge, section: Distribution, on: shoulder_demand, price: 0.91}
      - {name: Off-peak distribution demand charge, section: Distribution, on: off_peak_demand, price: 0.24}
      - name: Distribution service
        section: Distribution
        on: kwh
        price: {by_period: {peak: 0.01936, shoulder: 0.01614, off_peak: 0.00995}}
    printed:
      - {per: peak_demand, total: 19.00}
      - {per: shoulder_demand, total: 0.91}
      - {per: off_peak_demand, total: 0.24}
      - {per: kwh, total: {by_period: {peak: 0.04418, shoulder: 0.04096, off_peak: 0.03477}}}
      - {per: month, of: [Distribution], total: {parts: {Customer charge: 1621.74, Minimum demand: 1375.00}}}
