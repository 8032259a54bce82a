"""The functions that users call. They join the model, the plugins and the validator."""
