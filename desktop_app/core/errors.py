"""The failures a user can cause and mend."""


class InputError(Exception):
    """Input that cannot be used. The message names the file, the place and the remedy."""


class CancelledError(Exception):
    """Raised by a progress callback to abandon slow work."""
