"""After the search: lays the same cargo out in the same containers as a loader would."""
