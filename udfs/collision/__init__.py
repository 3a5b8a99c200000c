"""Ship-ship collisions: the candidates of each kind of meeting, and where lanes run side by side."""
