"""Basel exposure at default and CVA capital. Times are in years, and amounts in one reporting currency."""
