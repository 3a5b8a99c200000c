"""Links as a network: their nodes, the movements through those, and the strips that ships sail."""
