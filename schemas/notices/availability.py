"""Notices of the models with resupply."""
