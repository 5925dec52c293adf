"""The book format: a folder of tables and one settings file."""
