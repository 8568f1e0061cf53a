class InputError(ValueError):
    """The data or a keyword is wrong. The message names the place and the cause."""

    __module__ = "tensite"


class ToolError(RuntimeError):
    """The bundled executable is missing, cannot start or has failed."""

    __module__ = "tensite"
