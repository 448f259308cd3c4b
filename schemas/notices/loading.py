"""Notices about how loads combine in the store."""
