"""Values on every path and date, and the exposure profiles that follow from them."""
