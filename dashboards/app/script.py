"""What Streamlit runs on every click. Its argument is the folder of marts."""

import sys
from pathlib import Path

from searoom.dashboards.app.frame import show_dashboard

show_dashboard(Path(sys.argv[1]))
