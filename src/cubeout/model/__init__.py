"""The domain model. It knows nothing of files, plugins or engines."""
