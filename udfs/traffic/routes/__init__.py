"""Finding a network of links in AIS tracks."""
