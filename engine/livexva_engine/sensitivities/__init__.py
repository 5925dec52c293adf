"""Slopes of exposure: by the adjoint for linear trades and collateral, and by bumping the rest on the same paths."""
