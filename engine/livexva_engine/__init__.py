"""Pure numerics: from trade terms and quotes to exposure, valuation adjustments and capital."""
