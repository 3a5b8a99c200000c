"""Ship-ship collisions: the candidates of each kind of meeting, and the nodes where links meet."""
