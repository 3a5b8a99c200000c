"""The compiled simulation: ships walk, meet what lies in their way, and are counted."""
