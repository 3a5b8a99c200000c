"""A module per section of the study file, named as the section, each with a class `Settings`.

The classes hold types and limits. Defaults, units and sources are in `seeds/settings/<section>.csv`.
"""
