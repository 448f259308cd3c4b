"""A Monte Carlo simulator of single copies, independent of the exact engine."""
