"""The commands. Each is declared with `declaring.command`, and listed in `cli`."""
