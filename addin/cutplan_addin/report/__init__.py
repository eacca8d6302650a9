"""Plan → sheets and diagrams, as plain data."""
