"""The mission and effectiveness files."""
