format: 1
id: my-example-gt
name: General Time-of-Use (GT)
utility: example
utility_name: Example Power
category: business
origin: user
based_on: example-gt
timezone: America/New_York
periods:
  peak:
    label: Peak
    hours:
    - days: weekdays
      times: 12:00-20:00
  off_peak:
    label: Off-peak
    hours:
    - days: weekdays
      times: 20:00-12:00
    - days: weekends
demands:
  peak_demand:
    label: Peak demand
    periods:
    - peak
    floor: '20'
versions:
- effective: 2025-07-01
  source: Example Power, Rate GT
  charges:
  - name: Demand charge
    'on': peak_demand
    price: '8.50'
  - name: Distribution
    'on': kwh
    price:
      by_period:
        peak: '0.06120'
        off_peak: '0.03450'
- effective: 2026-01-01
  source: 'Changed by you: Distribution and Supply. The other prices are carried over. First source: Example
    Power, Rate GT'
  charges:
  - name: Demand charge
    'on': peak_demand
    price: '8.50'
  - name: Distribution
    'on': kwh
    price:
      by_period:
        peak: $1.25
        off_peak: '0.03450'
  - name: Supply
    section: Supply
    'on': kwh
    price: '0.11'
notes:
- text: Your own prices take effect on Jan 1, 2026.
  outside:
  - 2026-01-01
  - 9999-12-31
