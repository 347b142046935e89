"""Who or what is at work, for the record."""

import getpass
import os
import socket


def whoami(action: str, name: str | None = None) -> str:
    try:
        user = getpass.getuser()
    except (KeyError, OSError):  # a container may run under an id without a name
        user = f"uid {os.getuid()}"
    login = f"{action} by {user}@{socket.gethostname()}"
    return f"{name} ({login})" if name else login
