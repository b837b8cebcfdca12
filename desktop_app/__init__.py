"""ChargeBill: what an EV charging site's electric bill will be, and why.

>>> from desktop_app import Estimate, calculate, load_tariff, read_usage
>>> result = calculate(Estimate(read_usage("meter.csv"), load_tariff(RATE_ID)))

The names in `__all__` are the public API, as docs/scripting.md describes it. They load on first
use, so that the window can show before NumPy is imported.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from desktop_app.api import Estimate, InputError, calculate, load_tariff, read_usage

__version__ = "1.0.0"
__all__ = ["Estimate", "InputError", "calculate", "load_tariff", "read_usage"]


def __getattr__(name: str) -> object:
    if name in __all__:
        return getattr(import_module("desktop_app.api"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
