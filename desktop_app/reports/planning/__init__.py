"""Comparisons, outlooks and what-ifs as words, charts and a proposal."""
