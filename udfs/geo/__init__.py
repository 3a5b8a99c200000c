"""Positions, distances, cells and shapes on WGS84."""
