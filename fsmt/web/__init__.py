"""The HTTP server: LibreTranslate's routes, post-editing, and the page of explanations."""
