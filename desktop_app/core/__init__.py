"""Usage and a tariff in, bills out. No Qt, no matplotlib, no files."""
