"""The Parquet lake: which files a study has, reading each once, and the tables that describe the study."""
