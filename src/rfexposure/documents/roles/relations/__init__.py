"""The few relations between figures, each written once. Those that hold confirm the roles."""
