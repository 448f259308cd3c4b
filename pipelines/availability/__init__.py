"""Handing stored data to the availability models."""
