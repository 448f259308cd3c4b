"""Readiness with resupply."""
