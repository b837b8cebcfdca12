"""Which rate to offer first for some usage."""

from collections.abc import Sequence

from desktop_app.core.billing import calculate
from desktop_app.core.errors import InputError
from desktop_app.core.estimate import Estimate
from desktop_app.core.review.eligibility import reasons_ineligible
from desktop_app.core.tariff.model import Tariff
from desktop_app.core.usage.kinds import Lighting, Usage


def suggested_rate(
    usage: Usage,
    tariffs: Sequence[Tariff],
    last: Tariff | None,
    utility: str = "",
    *,
    quick: bool = False,
) -> Tariff:
    """The rate last used if it suits, or else the utility's first that does.

    With `quick`, metered usage is not billed to see whether a rate suits it.
    """
    utility = utility or (last.utility if last else tariffs[0].utility)
    rates = [rate for rate in tariffs if rate.utility == utility] or list(tariffs)
    if last and last.utility == utility:
        rates.insert(0, last)
    if isinstance(usage, Lighting):
        lighting = [rate for rate in (*rates, *tariffs) if rate.lighting]
        return next((rate for rate in lighting if _suits(usage, rate)), lighting[0])
    rates = [rate for rate in rates if not rate.lighting] or rates
    # A home rate suits any load, so it is offered only to someone who last chose it.
    rates = [rate for rate in rates if rate.category != "home" or rate is last] or rates
    if quick:
        return rates[0]
    return next((rate for rate in rates if _suits(usage, rate)), rates[0])


def _suits(usage: Usage, tariff: Tariff) -> bool:
    try:
        result = calculate(Estimate(usage, tariff))
    except InputError:
        return False
    return not reasons_ineligible(tariff, result.option_values, result.periods)
