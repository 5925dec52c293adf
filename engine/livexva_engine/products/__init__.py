"""Trade terms, resolved once into cash flows. Products know nothing of models."""
