"""Handing files and stored records to the test-planning and upgrade models."""
