"""The report, the dashboard and the exports. They read marts and compute no risk."""
