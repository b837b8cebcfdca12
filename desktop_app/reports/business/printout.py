"""What `chargebill payback` prints."""

from dataclasses import asdict

from desktop_app.planning.business.appraisal import Appraisal
from desktop_app.planning.business.case import BusinessCase
from desktop_app.planning.caveats import TO_CONFIRM
from desktop_app.reports.business.inputs import case_notices, inputs_table
from desktop_app.reports.business.tables import cash_table
from desktop_app.reports.business.verdict import NO_IRR, headline, key_figures, traffic_caution
from desktop_app.reports.text import notices_text, text_table, wrapped

_AMOUNTS = ("upfront", "sales", "electricity", "fees", "upkeep", "net")


def payback_json(appraisal: Appraisal) -> dict[str, object]:
    worth, price = appraisal.returns, appraisal.break_even_price
    kwh = [0, *(volume.kwh for volume in appraisal.volumes)]
    return {
        "tariff": appraisal.operation.billed.estimate.tariff.id,
        "cash_flows": [f"{flow:f}" for flow in appraisal.flows],
        "npv": f"{worth.npv:f}",
        "irr_percent": None if worth.irr_percent is None else round(worth.irr_percent, 4),
        "no_irr_reason": worth.no_irr and NO_IRR[worth.no_irr],
        "payback_years": None if worth.payback_years is None else round(worth.payback_years, 4),
        "break_even_price": None if price is None else f"{price:f}",
        "discount_percent": appraisal.terms["discount_percent"],
        "years": appraisal.terms.years,
        "by_year": [
            {"year": year.number, "kwh_sold": round(sold, 3)}
            | {name: f"{getattr(year, name):f}" for name in _AMOUNTS}
            for year, sold in zip(appraisal.cash, kwh, strict=True)
        ],
        "notices": [asdict(notice) for notice in case_notices(appraisal)],
    }


def payback_text(case: BusinessCase) -> str:
    appraisal = case.appraisal
    title, reason, _ = headline(appraisal)
    figures = [wrapped(f"{f.label}: {f.value}. {f.note}.") for f in key_figures(case)]
    headers, inputs = inputs_table(appraisal.terms)
    given = [row for row in inputs if row[-1] not in ("$0", "0%")]
    notices = case_notices(appraisal)
    beside = [n for n in notices if n.severity == "warning" or n.code in TO_CONFIRM]
    parts = [
        wrapped(f"{title}. {reason} {traffic_caution(case)}"),
        notices_text(beside),
        "\n".join(figures),
        text_table(*cash_table(appraisal)),
        text_table(headers, given, first_figure=2),
        notices_text([notice for notice in notices if notice not in beside]),
    ]
    return "\n\n".join(part for part in parts if part)
