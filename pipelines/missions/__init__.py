"""Handing files and stored rates to the mission models."""
