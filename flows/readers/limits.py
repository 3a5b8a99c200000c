"""What a file may hold. Each limit is our assumption, set well above real use."""

MAX_LINE_BYTES = 1_000_000
MAX_PREAMBLE_LINES = 200
MAX_ARCHIVE_DEPTH = 3
MAX_ARCHIVE_MEMBERS = 100_000
MAX_EXPANSION = 200
"""Unpacked bytes per packed byte. AIS tables reach about 30."""
FREE_EXPANSION_BYTES = 100_000_000
"""Up to this size, an archive may expand by any ratio."""
MAX_WHOLE_FILE_BYTES = 500_000_000
"""For the formats that can't be streamed: JSON documents, XML and workbooks."""
MAX_VERTICES = 20_000_000
MAX_BAD_SHARE = 0.1
"""The default of the option `max_bad_share`."""
