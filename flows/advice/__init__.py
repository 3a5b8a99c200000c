"""Questions put to a finished run: a ship adrift, where to station tugs, and when a deep ship may enter."""
