common:
  utility: ui
  utility_name: United Illuminating (Connecticut)
  timezone: America/New_York
  category: ev
  sections: [Supply, Transmission, Local delivery, Public benefits]
  availability:
    conditions:
      - {key: separately_metered, text: the chargers have a meter of their own, assumed: true}
      - key: approved_charging_use
        text: the site is public, a medium- or heavy-duty fleet, or in the managed charging program
        assumed: true
  options:
    - key: primary_metering
      label: Metered at primary voltage
      help: If the meter is on the high-voltage side of the transformer, 3% is taken off the kWh.
      type: yes_no
      rare: true
  metering_deduction: {percent: 3, applies_to: [kwh], when: {primary_metering: true}}
  load_factor_blocks:
    names: [1, 2, 3, 4, 5, 6, 7, 8]
    limits_percent: [5, 10, 15, 20, 25, 30, 35]
    limit_falls_in: upper_block
    review_month: 1
  notes:
    - text: The book prints supply for July to December only. That price is used all year.
      months: [1, 2, 3, 4, 5, 6]
      when: {supply_price: blank}
    - text: >-
        The decoupling rider and the purchased power and transmission adjustments have no printed
        amount, so they are not included.
    - text: >-
        Private chargers qualify through the managed charging program only if they are fast
        chargers, or four or more networked Level 2 units. The shortest term is a year.
      details_only: true
    - text: The book prints winter and summer prices, which are the same.
      details_only: true
