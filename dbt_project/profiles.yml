searoom:
  target: local
  outputs:
    local:
      type: duckdb
      path: warehouse.duckdb
      threads: 2
      plugins:
        - module: searoom.udfs.plugin
      config_options:
        autoinstall_known_extensions: false
        # So that older DuckDB clients can open the file.
        storage_compatibility_version: v1.4.0
        memory_limit: "{{ env_var('SEAROOM_MEMORY', '3GB') }}"
        # Merging each new day into the rows before it would write all their tracks again.
        max_vacuum_tasks: 0
        timezone: UTC
