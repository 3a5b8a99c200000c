exposures:
  - name: channel_command
    label: searoom channel
    type: application
    maturity: high
    description: "`searoom channel` and `advise_channel` assess the last run's channels again, under other conditions."
    owner: {name: Searoom}
    depends_on:
      - ref('int_channel__levels')
      - ref('int_channel__responses')
      - ref('int_channel__segments')
      - ref('int_channel__ships')
      - ref('variants')
