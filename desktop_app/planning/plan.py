"""The planning choices that are saved with an estimate."""

from desktop_app.core.schema import Model


class Plan(Model):
    """Part of the estimate file format: every field has a default, and none is ever removed."""
