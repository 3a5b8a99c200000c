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
        timezone: UTC
