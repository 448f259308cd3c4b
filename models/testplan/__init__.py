"""Test planning and operational suitability."""
