"""Importing this loads dbt as a run's child does. Only the server that `forked_dbt` starts should import it."""

from searoom.flows.warehouse import dbt_process

dbt_process.load()
