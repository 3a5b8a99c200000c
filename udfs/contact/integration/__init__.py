"""The geometry by which contact is summed over the traffic: bodies, their shadows, edges and rays."""
