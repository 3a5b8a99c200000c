"""The geometry by which contact is summed over the traffic: bodies, what shields them, patches, edges and rays."""
