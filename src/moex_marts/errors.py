"""The one exception that users are meant to read."""


class UserError(Exception):
    """A failure that the user can put right. The command prints it without a traceback."""
