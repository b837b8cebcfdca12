"""The form built from whatever options the chosen rate declares."""

from collections.abc import Callable
from functools import partial

from desktop_app.core.estimate import options_for
from desktop_app.core.tariff.options import OWN_METER, Option
from desktop_app.ui.common.option_field import OptionField
from desktop_app.ui.common.widgets import Card, Fold, boxed, button, column, row, tab_through
from desktop_app.ui.document.open_estimate import OpenEstimate
from desktop_app.ui.sidebar.billing_fields import BillingFields
from desktop_app.ui.sidebar.hourly_prices_field import HourlyPricesField
from desktop_app.ui.sidebar.summary_card import card_title


class OptionsForm(Card):
    """It takes the cards' place, so that the figures stay in view as they follow it."""

    def __init__(self, document: OpenEstimate, on_done: Callable[[], object]) -> None:
        self._document = document
        self._options: tuple[Option, ...] = ()
        self.fields: dict[str, OptionField | HourlyPricesField] = {}
        self.billing = BillingFields(document)
        self._common, self._rare = column(spacing=10), column(spacing=10)
        rare_box = boxed(self._rare)
        self.fold = Fold("More options", rare_box)
        self.done_button = button("Done", on_done, kind="link")
        title = card_title("user-round", "Options", self.done_button)
        parts = (title, self._common, self.billing, row(self.fold, None), rare_box)
        super().__init__(column(*parts, spacing=10))
        document.opened.connect(self._forget)
        document.changed.connect(self._refresh)

    def reveal(self) -> None:
        self.show()
        self._refresh()

    def focus_on(self, key: str) -> OptionField | HourlyPricesField | None:
        if field := self.fields.get(key):
            self.fold.setChecked(self.fold.isChecked() or field.option.rare)
            field.setFocus()
        return field

    def _timezone(self) -> str:
        assert self._document.estimate
        return self._document.estimate.tariff.timezone

    def _forget(self) -> None:
        self._build(())

    def _refresh(self) -> None:
        # Hidden, it would slow every change of rate by building fields that nobody sees.
        if self.isHidden() or (estimate := self._document.estimate) is None:
            return
        tariff = estimate.tariff
        # The Account panel asks about the meter.
        options = tuple(option for option in tariff.all_options() if option.key != OWN_METER)
        if options != self._options:
            self._build(options)
        given = options_for(tariff, estimate.options)
        option_values, rare_set = tariff.option_values(given), 0
        for key, field in self.fields.items():
            field.show_value(option_values.text(key) if key in given else "")
            field.setVisible(option_values.holds(field.option.when))
            changed = option_values.text(key) not in (field.option.default or "false", "")
            rare_set += field.option.rare and changed and not field.isHidden()
        self.fold.setText(f"More options ({rare_set} set)" if rare_set else "More options")

    def _build(self, options: tuple[Option, ...]) -> None:
        for field in self.fields.values():
            field.blockSignals(True)  # Losing the focus would send its text to the new rate.
            field.hide()
            field.deleteLater()
        self._options, self.fields = options, {}
        for option in options:
            field = self.fields[option.key] = (
                HourlyPricesField(option, self._timezone)
                if option.type == "hourly_prices"
                else OptionField(option)
            )
            field.changed.connect(partial(self._document.set_option, option.key))
            (self._rare if option.rare else self._common).addWidget(field)
        common = [field.editor for field in self.fields.values() if not field.option.rare]
        rare = [field.editor for field in self.fields.values() if field.option.rare]
        tab_through(self.billing.periods, *common)
        tab_through(*common[-1:], self.billing.periods)  # It gives its place to those above it.
        tab_through(self.fold, *rare)
