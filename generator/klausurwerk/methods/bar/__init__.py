"""The heated bar from its displacement equation."""
