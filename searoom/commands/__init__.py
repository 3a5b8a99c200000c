"""One module per command. Each defines `register(app)` and imports heavy code only when it runs."""
