"""Training a model from parallel text, in resumable stages."""
