"""Running the flow unattended."""
