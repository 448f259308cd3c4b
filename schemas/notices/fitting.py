"""Notices about the records behind the rates and lives."""
