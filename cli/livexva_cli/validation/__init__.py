"""`livexva validate`: the engine beside independent methods and published figures."""
