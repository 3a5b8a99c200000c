"""IWRAP Mk II projects as studies. `importer.import_iwrap` is the way in."""
