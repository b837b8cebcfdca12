"""One line of a bill, as it is being typed: its rule, and the text in each of its fields."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from pydantic import ValidationError

from desktop_app.catalog.editing.price_cells import (
    Cell,
    CellKey,
    Choice,
    narrowed,
    price_table,
)
from desktop_app.catalog.editing.rule_shapes import (
    PER_CENT,
    BilledOn,
    Rule,
    basis_of,
    blank_rule,
    own_dollars,
    own_text,
    prices_of,
    rule_cells,
    table_keys,
    tiers_of,
    varies,
    with_each_price,
    with_tiers,
    with_typed_prices,
)
from desktop_app.catalog.editing.timetable import MONTHS
from desktop_app.catalog.editing.typed_prices import (
    DraftError,
    amount_text,
    typed_amount,
    typed_dollars,
    typed_percent,
)
from desktop_app.catalog.naming import some_months
from desktop_app.core.tariff.basis import ENERGY_BASES, PerDemand, PerOption
from desktop_app.core.tariff.bill_rules import Percentage
from desktop_app.core.tariff.model import Tariff
from desktop_app.core.tariff.price_tables import Price
from desktop_app.core.tariff.rules import Charge, Tier

Spot = tuple[int, frozenset[Choice]]
"""Which of a line's prices: its tier, and the choices that lead to it, in any order."""


def spot_of(cell: Cell) -> Spot:
    return cell.key.tier or 0, frozenset(cell.key.choices)


class LineDraft:
    """Each `outline` is the rate as drafted so far, which names the periods and seasons."""

    def __init__(self, rule: Rule, outline: Tariff, *, is_new: bool = False) -> None:
        self.rule, self.name = rule, rule.name
        self.original = None if is_new else rule
        self.is_offered = is_new
        """It was put there unasked, and is left out unless it is given a price."""
        self.limits = [amount_text(tier.up_to) for tier in tiers_of(rule)[:-1]]
        self.months = set((isinstance(rule, Charge | Percentage) and rule.months) or MONTHS)
        self.exempt = amount_text(rule.exempt) if isinstance(rule, Percentage) else ""
        self.covers: list[object] = [] if isinstance(rule, Charge) else [*rule.of]
        """The sections and lines it is figured on: saved ones by name, and new ones' drafts."""
        self.typed: dict[Spot, str] = {spot_of(c): "" for c in self.cells(outline) if is_new}
        """Only what differs from the rule's own prices."""
        self._left: dict[BilledOn, tuple[Rule, dict[Spot, str], list[str], object]] = {}

    def cells(self, outline: Tariff) -> list[Cell]:
        return rule_cells(outline, self.rule)

    def text(self, cell: Cell) -> str:
        return self.typed.get(spot_of(cell), own_text(cell))

    def type_price(self, cell: Cell, text: str) -> None:
        self.typed[spot_of(cell)] = text

    def prices_before(self, outline: Tariff) -> dict[Spot, Decimal]:
        """The saved prices, where they still stand for the same thing."""
        if self.original is None or basis_of(self.original).on != self.billed_on.on:
            return {}
        try:
            saved = rule_cells(outline, self.original)
        except KeyError:  # It was priced by a period or season that has since been removed.
            return {}
        return {spot_of(c): dollars for c in saved if (dollars := own_dollars(c)) is not None}

    @property
    def mark(self) -> object:
        """How another line's `covers` holds this one."""
        return self.original.name if self.original else self

    @property
    def is_blank(self) -> bool:
        return self.original is None and not any(text.strip() for text in self.typed.values())

    @property
    def billed_on(self) -> BilledOn:
        return basis_of(self.rule)

    def varies(self, table: str) -> bool:
        return varies(self.rule, table)

    def can_have_tiers(self, outline: Tariff) -> bool:
        basis = outline.basis_of(self.rule) if isinstance(self.rule, Charge) else None
        return basis in ENERGY_BASES or isinstance(basis, PerDemand | PerOption)

    def bill_on(self, basis: BilledOn, outline: Tariff) -> None:
        """A saved price is kept only for the same unit. Going back brings back the old prices."""
        self._left[self.billed_on] = (self.rule, self.typed, self.limits, self._shape(outline))
        if basis in self._left and self._left[basis][3] == self._shape(outline, basis):
            self.rule, self.typed, self.limits, _ = self._left[basis]
            return
        self.typed, self.limits = dict(self.typed), list(self.limits)
        if basis.on != self.billed_on.on and not self._stays_a_demand(basis, outline):
            texts = {self.text(cell) for cell in self.cells(outline)}
            kept = texts.pop() if len(texts) == 1 and self.original is None else ""
            self.rule, self.limits = blank_rule(self.rule, basis), []
            self.typed = {spot_of(cell): kept for cell in self.cells(outline)}
        self.vary("by_period", (), outline)
        if isinstance(self.rule, Charge):
            self.rule = self.rule.model_copy(update={"on": basis.on, "periods": basis.periods})
        if basis.by_period:
            self.vary("by_period", basis.periods or list(outline.periods), outline)

    def _shape(self, outline: Tariff, basis: BilledOn | None = None) -> object:
        """The keys that prices on this basis can be set out by."""
        by_period = (basis or self.billed_on).by_period
        return list(outline.seasons), list(outline.periods) if by_period else []

    def _stays_a_demand(self, basis: BilledOn, outline: Tariff) -> bool:
        return {basis.on, self.billed_on.on} <= outline.demands.keys()

    def vary(self, table: str, keys: Sequence[str], outline: Tariff) -> None:
        """Give it a price for each of these periods or seasons, or with none, one for them all.

        `outline` must name the keys that it had as well. A key that is new gets a blank price,
        and so does one price in place of several that differ.
        """
        had = [key for price in prices_of(self.rule) for key in table_keys(price, table)]
        if not had and not keys:
            return

        def varied(price: Price) -> Price:
            def of(key: str) -> Price:
                return narrowed(price, Choice(table, key if key in had or not had else had[0]))

            return price_table(table, {key: of(key) for key in keys}) if keys else of("")

        self._reshape(with_each_price(self.rule, varied), outline)

    def set_rule(self, field: str, value: object) -> None:
        """Change a part of the rule that leaves its prices in their places."""
        changes = {field: value}
        if field == "tier_unit" and "kw" not in str(value):
            changes["tier_demand"] = ""
            changes["tiers"] = tuple(
                tier.model_copy(update={"in_kwh": False}) for tier in tiers_of(self.rule)
            )
        self.rule = self.rule.model_copy(update=changes)

    def add_tier(self, outline: Tariff) -> None:
        """A last tier, with the shape of the one before and blank prices."""
        tiers = tiers_of(self.rule)
        self._reshape(with_tiers(self.rule, [*tiers, tiers[-1]]), outline)
        self.limits.append("")

    def remove_tier(self, outline: Tariff) -> None:
        self._reshape(with_tiers(self.rule, tiers_of(self.rule)[:-1]), outline)
        self.limits.pop()

    def _reshape(self, rule: Rule, outline: Tariff) -> None:
        before = [(spot_of(cell), self.text(cell)) for cell in self.cells(outline)]
        self.rule, self.typed = rule, {}
        for cell in self.cells(outline):
            tier, chosen = spot_of(cell)
            texts = {
                text
                for (old_tier, old), text in before
                if old_tier == tier and (old <= chosen or chosen <= old)
            }
            text = texts.pop() if len(texts) == 1 else ""
            if text != own_text(cell) or self.original is None:
                self.type_price(cell, text)

    def new_prices(self, outline: Tariff) -> Iterator[tuple[Cell, Decimal]]:
        """Each price that is not the rule's own. Raises `DraftError` if one is not a price."""
        for cell in self.cells(outline):
            text = self.text(cell).strip()
            if text == own_text(cell):
                continue
            label = cell.label.replace(self.rule.name, self.name.strip() or "The new line", 1)
            if not text:
                raise DraftError(f"{label}: type its price, or 0 if it has none.", place=self)
            try:
                dollars = typed_percent(text) if cell.per == PER_CENT else typed_dollars(text)
            except ValueError as error:
                raise DraftError(f"{label}: {error}", place=self) from None
            if dollars != own_dollars(cell) or self.original is None:
                yield cell, dollars

    def finished(self, section: str, outline: Tariff) -> tuple[Rule, list[CellKey]]:
        """The rule as typed, and which of its prices are new. What has no field here is kept."""
        if not (name := self.name.strip()):
            raise DraftError(f"Give each line under {section} a name.", place=self)
        rule = self.rule
        if isinstance(rule, Charge | Percentage):
            if not self.months:
                raise DraftError(f"{name}: choose the months it is billed in.", place=self)
            if self.months != set(rule.months or MONTHS):
                rule = rule.model_copy(update={"months": some_months(self.months)})
        try:
            if isinstance(rule, Charge) and self.limits:
                rule = rule.model_copy(update={"tiers": self._tiers(rule)})
            if isinstance(rule, Percentage):
                exempt = typed_amount(self.exempt.strip() or "0")
                rule = rule.model_copy(update={"exempt": exempt})
        except ValueError as error:
            raise DraftError(f"{name}: {error}", place=self) from None
        prices = {cell.key: dollars for cell, dollars in self.new_prices(outline)}
        rule = with_typed_prices(rule, prices).model_copy(update={"name": name, "section": section})
        return rule, list(prices)

    def _tiers(self, rule: Charge) -> tuple[Tier, ...]:
        limits = [*(typed_amount(text.strip() or "0") for text in self.limits), None]
        tiers = tuple(t.model_copy(update={"up_to": limits[n]}) for n, t in enumerate(rule.tiers))
        try:
            Charge(name=rule.name, on=rule.on, tiers=tiers)
        except ValidationError:
            message = "type where each tier ends, counted from zero, each above the one before."
            raise ValueError(message) from None
        return tiers
