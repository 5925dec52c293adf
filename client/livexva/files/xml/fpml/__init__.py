"""FpML 5."""
