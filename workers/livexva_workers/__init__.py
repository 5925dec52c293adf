"""Ray actors that own the counterparties' cubes. They are caches: all that they hold can be sent again."""
