"""The complete search for small orders."""
