"""What plugins are made of: the hooks, the base classes and the registry."""
