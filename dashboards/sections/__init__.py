"""The sections that the report and the dashboard both show."""
