"""The whole book: its state, the checks on each change, and its results."""
