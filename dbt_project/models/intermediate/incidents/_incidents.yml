models:
  - name: int_incidents__period
    description: One row with the years and settings of the calibration. None in a study without incidents.
    data_tests:
      - sound: {arguments: {key: [is_stated]}}
    columns:
      - {name: is_stated, description: "True where the study file gives both years."}
      - {name: first_record_year, description: "The register's first year."}

  - name: int_incidents__records
    description: >
      One row per record of the base case's register, with its kind and fate. The mart incident_records describes the
      columns.
    data_tests:
      - sound: {arguments: {key: [record_no]}}
    columns:
      - {name: record_no, description: "Its place in order of time."}

  - name: int_incidents__calibration
    description: One row per kind of accident, with its factor. The mart incident_calibration describes the columns.
    data_tests:
      - sound: {arguments: {key: [accident]}}

  - name: int_incidents__warnings
    description: One row per warning about the register of accidents and the calibration on it.
    data_tests:
      - sound: {arguments: {key: [code]}}
