"""Quotes, and the curves, exchange rates and fixings that are built from them."""
