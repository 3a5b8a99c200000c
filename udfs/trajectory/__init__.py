"""Drift trajectories, after Eppenga (2024): the engine, and the questions that it answers."""
