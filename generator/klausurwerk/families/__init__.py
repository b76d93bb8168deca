"""Drawing random models of one kind."""
