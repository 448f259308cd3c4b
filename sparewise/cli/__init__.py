"""The command line: arguments, exit statuses and the terminal."""

from .application import app, main

__all__ = ["app", "main"]
