"""Valuation adjustments: exposure profiles weighted by default."""
