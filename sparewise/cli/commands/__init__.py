"""The commands. Each is made by `declaration.command`, and listed in `application`."""
