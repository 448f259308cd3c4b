"""Life distributions and trends, fitted to censored records."""
