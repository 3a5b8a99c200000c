"""The example study. Every name and figure in it is made up, from seeded random numbers."""
