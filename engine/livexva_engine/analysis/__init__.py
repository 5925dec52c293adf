"""Questions that are answered by valuing changed copies of a book."""
