"""The dbt project. This file lets it install with the package."""
