"""The study, its readers, the pipeline and publishing."""
