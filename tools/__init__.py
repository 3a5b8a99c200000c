"""Scripts for those who work on Searoom. They are not installed."""
