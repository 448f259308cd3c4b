"""Phased missions, life-cycle cost and mission effectiveness."""
