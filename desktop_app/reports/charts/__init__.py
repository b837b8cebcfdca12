"""Charts as plain functions that draw on a figure, for the screen and for paper."""
