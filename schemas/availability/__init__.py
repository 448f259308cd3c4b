"""The settings and files of the availability models."""
