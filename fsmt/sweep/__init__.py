"""Parameter sweeps: their config, their runs and their reports."""
