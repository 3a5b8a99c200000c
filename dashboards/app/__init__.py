"""The dashboard. Only this package needs Streamlit."""
