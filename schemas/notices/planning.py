"""Notices about the assumptions of a plan, and about stored plans."""
