"""Problems from cargo lists, YAML and TOML."""
