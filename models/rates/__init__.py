"""Failure rates from counts and exposure: bounds, priors, and scores of their forecasts."""
