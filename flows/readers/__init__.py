"""Readers, which turn a file as its provider wrote it into a Parquet file of the lake."""
