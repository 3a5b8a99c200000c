"""What a decision needs beside the frequencies: uncertainty, impact energy, time to respond and tug stations."""
