"""The commands. Each module registers its own with `app.command`, and is listed in `cli`."""
