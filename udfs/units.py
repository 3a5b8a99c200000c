"""Conversions that hold by definition, and one that holds roughly."""

METRES_PER_NM = 1852.0
SECONDS_PER_HOUR = 3600.0
M_S_PER_KN = METRES_PER_NM / SECONDS_PER_HOUR
HOURS_PER_YEAR = 365.25 * 24
SECONDS_PER_YEAR = HOURS_PER_YEAR * SECONDS_PER_HOUR

ROUGH_M_PER_DEG = 111_200.0
"""A degree of latitude to within 0.6 %, for limits and orderings. Distances come from geo/geodesy.py."""
