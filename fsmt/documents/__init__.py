"""Documents in the formats that people keep: their prose is read out and written back."""
