"""Dialogs for reading, changing, sharing and checking rates."""
