"""What advice rests on is said beside it. `two_hours` is 73,000 kWh a year at 100 kW."""

from dataclasses import replace

import pytest

from desktop_app.planning.business.appraisal import appraise
from desktop_app.planning.business.case import business_case
from desktop_app.planning.business.chosen import chosen_savings
from desktop_app.planning.compare import compare_rates
from desktop_app.planning.outlook import project, years_in_words
from desktop_app.planning.proposal import proposal_figures
from desktop_app.planning.savings.search import find_savings
from desktop_app.reports.business.inputs import case_notices
from desktop_app.reports.business.printout import payback_text
from desktop_app.reports.business.tables import outcome_warnings, outcomes_table
from desktop_app.reports.business.verdict import headline, key_figures
from desktop_app.reports.proposal import summary
from desktop_app.reports.savings import wording
from tests.planning.business.cases import FAST, FLAT, described, metered
from tests.planning.making import codes, message, rate, study, two_hours

PRIMARY = {"key": "primary", "text": "you own the transformer"}
IN_DOUBT = {
    "closed to new customers": {"closed": True},
    "own the transformer, which you have not confirmed": {"conditions": [PRIMARY]},
    "a highest demand under 50 kW": {"limits": [{"on": "highest_kw", "below": 50}]},
}


def open_to(tariff_id="plain", **availability):
    return rate(tariff_id, kw="10", supply="0.05", availability=availability)


def under(kwh):
    return open_to(limits=[{"on": "average_kwh", "below": kwh}])


@pytest.mark.parametrize("reason", IN_DOUBT)
def test_a_payback_on_a_rate_in_doubt_is_no_plain_win(reason):
    case = business_case(metered(open_to(**IN_DOUBT[reason])))
    title, _, mood = headline(case.appraisal)
    # $30,000 ÷ ($36,500 − $22,950)
    assert title == "The chargers pay back in 2.2 years, on a rate that the site may not get"
    assert mood == "plain"
    first, *others = case_notices(case.appraisal)
    assert reason in first.message
    assert "rate_outgrown" not in codes(others)
    assert reason in " ".join(payback_text(case).partition("Net present value")[0].split())


def test_a_confirmed_condition_leaves_no_doubt_and_an_assumed_one_is_named():
    confirmed = appraise(metered(open_to(conditions=[PRIMARY]), {"primary": "true"}))
    assumed = appraise(metered(open_to(conditions=[PRIMARY | {"assumed": True}])))
    assert headline(confirmed).mood == headline(assumed).mood == "good"
    assert "own the transformer" in message(case_notices(assumed), "conditions_assumed")


def test_charging_is_not_sold_on_a_home_rate_unremarked():
    appraisal = appraise(metered(rate(supply="0.05", category="home")))
    assert "It is for homes." in message(appraisal.notices, "not_eligible")


def test_the_doubt_is_that_of_the_rate_chosen_under_savings():
    subject = metered(open_to(closed=True), plan={"chosen": ("rate",)})
    chosen = chosen_savings(subject, [rate("rival", kw="4", supply="0.05")])
    assert not appraise(subject, savings=chosen).rate_in_doubt


def test_the_years_outside_a_rate_are_named():
    # 6,083 kWh a month grows by a fifth to 7,300 and 8,760.
    growing = {"growth_percent": 20}
    outgrown = appraise(metered(under(8000), plan=growing))
    assert headline(outgrown).title.endswith("on a rate that the site may not keep")
    assert message(outgrown.notices, "rate_outgrown").startswith("From year 3 ")
    large = open_to(limits=[{"on": "average_kwh", "above": 8000}])
    grown_into = appraise(metered(large, plan=growing))
    assert message(grown_into.notices, "rate_outgrown").startswith("In years 1 to 2 ")
    assert years_in_words([1, 4, 5], 5) == "in year 1 and from year 4"


def test_each_traffic_case_says_when_it_is_outside_the_rate():
    # 300 kWh a day are 9,125 a month. Busy is 2.3 times that, 20,988, and then 25,185.
    subject = described(
        FAST, tariff=under(23_000), plan={"growth_percent": 20}, equipment_dollars=1000, **FLAT
    )
    figures = proposal_figures(subject, compare_rates(subject, []))
    case = figures.business
    row = outcomes_table(case.appraisal, case.outcomes).rows[-1]
    assert row == ["Outside the rate’s limits", "Never", "Never", "From year 2"]
    (warning,) = outcome_warnings(case.outcomes)
    assert warning.startswith("If traffic is busy: From year 2")
    assert warning in [notice.message for notice in summary.notices(figures)]


def test_a_break_even_traffic_that_the_rate_rules_out_says_so():
    # ($60,000 ÷ 2.487 + $12,000) ÷ 35¢ is 103,200 kWh a year: 283 a day, and 8,600 a month.
    figure = key_figures(business_case(metered(under(8000), equipment_dollars=60_000)))[-1]
    assert figure.value == "283 kWh a day"
    assert figure.note.endswith("This rate’s limits rule that out")


@pytest.mark.parametrize("reason", IN_DOUBT)
def test_a_saving_on_a_rate_in_doubt_carries_the_warning(reason):
    subject = study(two_hours(), open_to(**IN_DOUBT[reason]), shift={"wait_hours": 1})
    savings = find_savings(subject, [], only="managed_charging")
    assert wording.headline(savings).endswith("on a rate that the site may not get")
    assert reason in message(savings.found[0].notices, "not_eligible")
    assert "may not get" in wording.terms_text(savings.found[0])
    first = summary.notices(proposal_figures(subject, compare_rates(subject, [])))[0]
    assert reason in first.message


def test_leaving_a_rate_in_doubt_is_a_plain_saving():
    rival = rate("rival", kw="4", supply="0.05")
    savings = find_savings(study(two_hours(), open_to(closed=True)), [rival], only="rate")
    assert wording.headline(savings) == "You could save $7,200 a year"  # 12 × 100 kW × $6
    assert "may not be able to take that rate" in wording.basis(savings)


def test_scaled_use_warns_of_what_the_chargers_must_deliver():
    def said(**plan):
        subject = metered(plan=plan | {"outlook_years": 3})
        ahead = [n for n in project(subject).notices if n.severity == "warning"]
        assert ahead == [*appraise(subject).run.warnings]
        return " ".join(notice.message for notice in ahead)

    assert not said(growth_percent=5)
    assert "1.4 times today’s kWh" in said(growth_percent=20)  # 1.2²
    both = said(growth_percent=20, growth_raises_peak=True)
    assert "above today’s 100 kW from year 2, and reaches 144 kW" in both


def test_growth_outgrows_a_measure_and_a_recommended_rate():
    plan = {"growth_percent": 20, "chosen": ("shift",), "shift": {"wait_hours": 1}}
    subject = metered(plan=plan)
    appraisal = appraise(subject, savings=chosen_savings(subject, []))
    assert "settings_outgrown" in codes(appraisal.notices)
    small = rate(
        "small", supply="0.05", availability={"limits": [{"on": "average_kwh", "below": 8000}]}
    )
    change = find_savings(subject, [small], only="rate").found[0]
    assert "limits of Small from year 3" in message(change.notices, "rate_outgrown")  # 8,760 kWh


def test_a_site_that_opened_during_its_year_is_not_taken_for_a_quiet_one():
    load = two_hours()
    load.kwh[: 181 * 96] = 0
    subject = replace(metered(), estimate=replace(metered().estimate, usage=load))
    for notices in (
        compare_rates(subject, []).notices,
        find_savings(subject, [], only="rate").notices,
        appraise(subject).notices,
    ):
        assert "from 0 kWh a day" in (said := message(notices, "use_changed"))
        assert "to 200 on its last three" in said
    assert "use_changed" not in codes(appraise(metered()).notices)


def test_an_account_on_a_closed_rate_is_not_sent_to_a_dearer_one():
    dearer = rate("dearer", kw="12", supply="0.05")
    change = find_savings(study(two_hours(), open_to(closed=True)), [dearer], only="rate").found[0]
    assert change.yearly_saving == -12 * 100 * 2
    assert change.next_step == "Ask the utility whether the account may stay on Plain."
    assert "could not return" in message(change.notices, "closed_may_stay")


def test_a_payback_names_old_prices_and_incentives_above_the_cost():
    noted = rate(supply="0.05", notes=[{"text": "Summer is unknown.", "severity": "warning"}])
    notices = case_notices(appraise(metered(noted, incentives_dollars=50_000)))
    assert "Jan 1, 2020" in message(notices, "prices_out_of_date")
    assert message(notices, "tariff_note") == "Summer is unknown."
    assert "$20,000 more" in message(notices, "incentives_above_cost")  # $50,000 − $30,000
