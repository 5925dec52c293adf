"""The `livexva` command."""
