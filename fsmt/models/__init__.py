"""Models on disk: their manifests, folders, languages and settings."""
