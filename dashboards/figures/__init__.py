"""Charts and maps as Plotly figures. They know nothing of the marts."""
