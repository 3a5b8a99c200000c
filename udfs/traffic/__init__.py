"""From AIS positions to tracks, cells, links and lanes."""
