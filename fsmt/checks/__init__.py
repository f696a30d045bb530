"""What may be wrong with a translation: warnings, and a confidence."""
