"""All the rates on this computer: built in, and the user's own."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from itertools import chain, count
from pathlib import Path

from desktop_app.catalog.printed_totals import check_printed_totals
from desktop_app.catalog.rate_library.rates import library_id, library_rivals
from desktop_app.catalog.rate_library.store import has_library
from desktop_app.catalog.tariff_yaml.file import (
    SHARED_FILE,
    parse_tariff,
    read_checked_file,
    read_tariff_file,
    tariff_text,
)
from desktop_app.core import words
from desktop_app.core.errors import InputError
from desktop_app.core.tariff.model import Category, Note, Tariff
from desktop_app.files import write_atomically
from desktop_app.paths import BUILT_IN_TARIFFS, user_tariffs_folder

CATEGORY_NAMES: dict[Category, str] = {
    "ev": "EV charging",
    "business": "Business",
    "standby": "Standby",
    "home": "Home",
    "lighting": "Lighting",
}
YAML_SUFFIXES = (".yaml", ".yml")
_TOTALS_DIFFER = Note(
    text="This rate’s prices do not add up to the totals recorded in its own file, so one may be "
    'mistyped. "chargebill tariffs check FILE" shows which.',
    severity="warning",
)


@dataclass(frozen=True)
class Catalog:
    tariffs: tuple[Tariff, ...]
    """By utility, with EV rates first."""
    problems: tuple[str, ...] = ()
    """A message for each of the user's files that could not be loaded."""

    def utilities(self) -> dict[str, str]:
        """Names by id."""
        return {tariff.utility: tariff.utility_name for tariff in reversed(self.tariffs)}

    def of_utility(self, utility: str) -> list[Tariff]:
        return [tariff for tariff in self.tariffs if tariff.utility == utility]

    def draws_on_library(self, utility: str) -> bool:
        """A utility's own book is never mixed with OpenEI's copies of it."""
        return all(rate.is_users for rate in self.of_utility(utility)) and has_library()

    def rivals(
        self, utility: str, current: Tariff | None, from_library: Sequence[Tariff] | None = None
    ) -> list[Tariff]:
        """The utility's other rates, each once: a rate's old prices are no way to save.

        Unless they are given, the rate library's take the current rate's time zone and holidays.
        """
        rates = self.of_utility(utility)
        if from_library is None and current and self.draws_on_library(utility):
            with suppress(InputError):  # The rate picker says that the library is damaged.
                found = library_rivals(utility, current, current.timezone, current.holidays)
                from_library = found.tariffs
        saved = {library_id(rate) for rate in rates}
        rates += [rate for rate in from_library or () if rate.id not in saved]
        updated = {rate.based_on for rate in rates}
        own = current and (current.based_on or current.id)
        return [r for r in rates if r.id not in updated and (r.based_on or r.id) != own]

    def find(self, tariff_id: str) -> Tariff | None:
        return next((tariff for tariff in self.tariffs if tariff.id == tariff_id), None)

    def same_as(self, tariff: Tariff) -> Tariff | None:
        """The rate here that differs from this one in nothing but whose it is."""
        found = self.find(tariff.id)
        return found if found and as_users(found) == as_users(tariff) else None

    def under_free_id(self, tariff: Tariff) -> Tariff:
        """The rate, numbered if another has its id."""
        ids = chain([tariff.id], (f"{tariff.id[:90]}-{number}" for number in count(2)))
        number, free = next((n, each) for n, each in enumerate(ids, 1) if not self.find(each))
        name = f"{tariff.name} #{number}" if number > 1 else tariff.name
        return tariff.model_copy(update={"id": free, "name": name})

    def get(self, tariff_id: str) -> Tariff:
        if tariff := self.find(tariff_id.lower()):
            return tariff
        near = get_close_matches(tariff_id.lower(), [tariff.id for tariff in self.tariffs])
        hint = f"Did you mean {words.listed(near, 'or')}? " if near else ""
        faulty = "".join(f"\n{problem}" for problem in self.problems if tariff_id in problem)
        raise InputError(
            f'There is no rate "{tariff_id}". {hint}"chargebill tariffs" lists them all.{faulty}'
        )


def built_in_files() -> dict[str, Path]:
    """By id, which is the file's path under `tariffs/` with hyphens for slashes."""
    return {
        "-".join(file.relative_to(BUILT_IN_TARIFFS).with_suffix("").parts): file
        for file in sorted(BUILT_IN_TARIFFS.rglob("*.yaml"))
        if file.name != SHARED_FILE
    }


@cache
def built_in_tariffs() -> tuple[Tariff, ...]:
    return tuple(map(_built_in, built_in_files().values()))


_built_in = cache(read_checked_file)


def built_in_tariff(tariff_id: str) -> Tariff | None:
    """One rate, without reading the others."""
    file = built_in_files().get(tariff_id)
    return _built_in(file) if file else None


def load_catalog() -> Catalog:
    """A faulty file of the user's is reported and never stops the others."""
    by_id = {tariff.id: tariff for tariff in built_in_tariffs()}
    problems = []
    for file in _user_files():
        try:
            tariff = read_users_file(file)
        except InputError as error:
            problems.append(str(error))
            continue
        if tariff.id in by_id:
            problems.append(f'{file.name}: the id "{tariff.id}" is taken. Give it its own.')
        else:
            by_id[tariff.id] = tariff
    order = list(CATEGORY_NAMES)
    tariffs = sorted(
        by_id.values(),
        key=lambda t: (t.utility, order.index(t.category), t.availability.closed, t.name),
    )
    return Catalog(tuple(tariffs), tuple(problems))


def _user_files() -> list[Path]:
    files = user_tariffs_folder().glob("[!._]*")
    return sorted(file for file in files if file.suffix.lower() in YAML_SUFFIXES)


def read_users_file(path: Path) -> Tariff:
    """A file that is not built in. Prices that miss its own printed totals earn a warning."""
    tariff = as_users(read_tariff_file(path))
    try:
        totals_match = all(check.holds for check in check_printed_totals(tariff))
    except InputError:
        totals_match = False
    notes = tuple(note for note in tariff.notes if note != _TOTALS_DIFFER)
    return tariff.model_copy(update={"notes": notes if totals_match else (*notes, _TOTALS_DIFFER)})


def as_users(tariff: Tariff) -> Tariff:
    """Only built-in files may pass as a utility's book."""
    return tariff if tariff.is_users else tariff.model_copy(update={"origin": "user"})


def user_file(tariff_id: str) -> Path:
    """The file that holds one of the user's rates, or would hold it."""
    for file in _user_files():
        try:
            if read_tariff_file(file).id == tariff_id:
                return file
        except InputError:
            continue
    file = user_tariffs_folder() / f"{tariff_id}.yaml"
    while file.exists():  # It holds another rate, or one that awaits mending.
        file = file.with_stem(f"{file.stem}-new")
    return file


def save_user_tariff(tariff: Tariff) -> Path:
    """Built-in files never change, so the rate must have an id of its own."""
    if any(built_in.id == tariff.id for built_in in built_in_tariffs()):
        raise InputError(f'"{tariff.id}" is a built-in rate. Give your rate another id.')
    file = user_file(tariff.id)
    text = tariff_text(as_users(tariff))
    parse_tariff(text, file)  # A file that would not load again must not replace one that does.
    write_atomically(file, text.encode("utf-8"), make_folder=True)
    return file


def delete_user_tariff(tariff_id: str) -> None:
    file = user_file(tariff_id)
    try:
        file.unlink()
    except FileNotFoundError:
        raise InputError(f'"{tariff_id}" is not one of your saved rates.') from None
    except OSError as error:
        raise InputError(
            f"{file} could not be deleted ({error.strerror}). Close it in any other program."
        ) from None
