"""Weather and current stations, and the tide in their records."""
