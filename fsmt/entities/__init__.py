"""Numbers, dates, times and amounts: read from one language, and written in another."""
