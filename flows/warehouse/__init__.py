"""The warehouse: building it with dbt, publishing it, and opening it."""
