"""The study file: its keys, their defaults and its variants."""
