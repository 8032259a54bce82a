"""The validator. It checks a plan from the plan alone, and shares no geometry with engines."""
