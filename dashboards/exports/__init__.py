"""The marts as a GeoPackage, a workbook or CSV files. Each module has `write`, and `is_export` for its own files."""
