from desktop_app.catalog.library import built_in_tariffs
from desktop_app.reports.rates.details import NOT_PRINTED, price_rows
from desktop_app.reports.rates.details_text import details_text
from desktop_app.reports.rates.week import weeks
from tests.builders import own_rate, rate


def row_of(tariff_id, name):
    tariff = rate(tariff_id)
    return next(row for row in price_rows(tariff, tariff.versions[-1]) if row.name == name)


def test_prices_are_in_the_units_of_the_book():
    demand = row_of("ui-gst-evse", "Transmission demand")
    assert (demand.unit, demand.figures[:3]) == ("$/kW", ("0.00", "1.66", "3.32"))
    supply = row_of("ui-gst-evse", "Standard Service Generation, peak")
    assert (supply.unit, set(supply.figures)) == ("¢/kWh", {"13.7607"})


def test_riders_are_summed_and_listed():
    transmission = row_of("unitil-gd-2-ev", "Transmission charge")
    assert transmission.figures[0] == "3.081"
    assert "External transmission $0.02611" in transmission.remark


def test_a_price_that_the_book_lacks_is_not_made_up():
    assert row_of("unitil-gd-4", "Distribution charge, off-peak").figures == (NOT_PRINTED,)


def test_the_week_in_text():
    # Peak is 7 to 12 and 4 to 8, at two marks an hour.
    text = details_text(rate("versant-home-eco"))
    assert f"Mon–Fri  {'.' * 14}{'P' * 10}{'S' * 8}{'P' * 8}{'.' * 8}\n" in text
    assert f"Sat–Sun  {'.' * 14}{'S' * 26}{'.' * 8}\n" in text


def test_a_week_for_each_season():
    tariff = own_rate("""
periods:
  peak: {label: Peak, hours: [{times: 12:00-18:00, months: [6, 7, 8]}]}
  other:
    label: Other
    hours: [{times: 18:00-12:00}, {times: 12:00-18:00, months: [9, 10, 11, 12, 1, 2, 3, 4, 5]}]
versions: [{effective: 2024-01-01, source: Test, charges: [{name: Fee, on: month, price: 1}]}]
""")
    winter, summer = weeks(tariff)
    assert (winter.months, winter.days[0]) == ("Sep–May", ((0, 1440, 1),))
    assert (summer.months, summer.days[0][1]) == ("Jun–Aug", (720, 1080, 0))


def test_every_rate_tells_all_it_holds():
    for tariff in built_in_tariffs():
        text = " ".join(details_text(tariff).split())
        expected = [
            *(charge.name for version in tariff.versions for charge in version.charges),
            *(version.source for version in tariff.versions),
            *(note.text for note in tariff.notes),
            *(condition.text for condition in tariff.availability.conditions),
            *(option.key for option in tariff.all_options()),
            *tariff.holidays,
        ]
        assert [each for each in expected if each not in text] == [], tariff.id
