"""Notices about how files were read."""
