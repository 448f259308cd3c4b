"""How long pools of units, and systems of them, last without resupply."""
