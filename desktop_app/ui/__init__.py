"""The window. It shows state and sends intent, and does no arithmetic on money."""
