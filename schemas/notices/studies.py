"""Notices of the mission, test planning and upgrade studies."""
