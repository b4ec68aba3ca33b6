"""Guesses each token's role: from the shape of its pattern first, and then from names."""
