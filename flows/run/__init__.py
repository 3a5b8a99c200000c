"""What a run needs beside its stages: the output folder, fingerprints, child processes and progress."""
