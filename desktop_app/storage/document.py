"""Everything that one estimate file holds."""

from dataclasses import dataclass, field

from desktop_app.core.estimate import Estimate
from desktop_app.core.load import Load
from desktop_app.planning.plan import Plan


@dataclass(frozen=True, eq=False)
class Document:
    estimate: Estimate
    plan: Plan = field(default_factory=Plan)
    building_load: Load | None = None
    """The metered load that a described site was added to. The estimate's usage is their sum."""
