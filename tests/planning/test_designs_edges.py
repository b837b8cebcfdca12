"""Adding, naming and removing the designs of an estimate."""

from dataclasses import replace

import pytest

from desktop_app.planning.designs import Designs
from tests.builders import paper
from tests.planning.making import rate, study

STUDIES = tuple(study(paper({"kwh": 1}), rate(), outlook_years=years) for years in (1, 2, 3))


def three(selected):
    return Designs(STUDIES, ("A", "B", "C"), selected)


@pytest.mark.parametrize(
    ("selected", "left", "then"), [(0, "BC", "B"), (1, "AC", "A"), (2, "AB", "B")]
)
def test_removing_a_design_selects_the_one_before_it(selected, left, then):
    designs = three(selected).without_selected()
    assert (designs.names, designs.name) == (tuple(left), then)
    assert designs.study is STUDIES["ABC".index(then)]


def test_the_only_design_stays():
    assert Designs(STUDIES[:1]).without_selected().names == ("Design A",)


def test_a_copy_takes_the_next_free_letter_and_is_selected():
    designs = Designs(STUDIES[:1]).renamed("Design B").duplicated()
    assert (designs.names, designs.selected) == (("Design B", "Design C"), 1)


@pytest.mark.parametrize(
    ("typed", "name"),
    [("  ", "B"), ("B", "B"), ("C", "C 2"), (" Two  ports ", "Two ports"), ("x" * 41, "x" * 40)],
)
def test_a_name_is_tidied_and_kept_apart_from_the_others(typed, name):
    assert three(1).renamed(typed).names == ("A", name, "C")


def test_designs_share_the_site_name_and_the_customer_but_not_their_plans():
    changed = study(paper({"kwh": 1}), rate(), outlook_years=9, customer="Acme")
    changed = replace(changed, estimate=replace(changed.estimate, site_name="Depot"))
    studies = three(1).with_study(changed).studies
    assert [each.plan.outlook_years for each in studies] == [1, 9, 3]
    assert {(each.plan.customer, each.estimate.site_name) for each in studies} == {
        ("Acme", "Depot")
    }
