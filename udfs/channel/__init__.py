"""Touching the bottom of a channel in waves."""
