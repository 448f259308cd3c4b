"""The test-planning settings and the upgrade file."""
