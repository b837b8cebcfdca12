"""A mapping in the making, which stands as far as it got if a question stops it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from desktop_app.importers.cells.digit_masks import Floats
from desktop_app.importers.context import ImportContext, as_choices
from desktop_app.importers.formats.raw_table import CellKind
from desktop_app.importers.mapping import Mapping, Role
from desktop_app.importers.options import ReadOptions
from desktop_app.importers.results import Origin
from desktop_app.importers.table import Column, HeadedTable


@dataclass
class Draft:
    table: HeadedTable
    mapping: Mapping
    context: ImportContext
    origin: Origin = "inferred"
    layout_name: str = ""
    knows_kind: bool = False
    says_standard_time: bool = False
    took_given_unit: bool = False
    """The readings name no unit, so they have the user's."""
    title_unit: str | None = None
    """The unit that a title gives for readings whose heading gives none."""
    doubted_multiplier: float | None = None
    """A remembered one that the file contradicts, and that is therefore not applied."""
    withheld: list[int] = field(default_factory=list)
    """Columns that the user ignores or subtracts, which inference leaves alone."""

    @property
    def options(self) -> ReadOptions:
        return self.context.options

    def set(self, **fields: Any) -> None:
        self.mapping = self.mapping.changed(**fields)

    def assume(self, **fields: Any) -> None:
        self.mapping = self.mapping.assuming(**fields)

    def assign(self, columns: Iterable[Column], role: Role, **details: Any) -> None:
        self.mapping = self.mapping.with_columns((c.index for c in columns), role, **details)

    def having(self, *roles: Role) -> list[Column]:
        passed = self.withheld if roles == ("ignored",) else ()
        return [self.table.columns[at] for at in self.mapping.having(*roles) if at not in passed]

    def free(self, *kinds: CellKind) -> list[Column]:
        """The columns of these kinds that have no role yet."""
        return [column for column in self.having("ignored") if column.kind in kinds]

    def values(self, column: Column) -> Floats:
        return self.table.numbers(column.index).values(self.mapping.decimal)

    def named(self, option: str, wanted: str, among: list[Column]) -> Column:
        """The column that the user means."""
        if (column := self.table.column_named(wanted)) is None or column not in among:
            question = f'No usable column is called "{wanted[:60]}". Which one is meant?'
            raise self.context.question(option, question, as_choices(c.label for c in among))
        return column
