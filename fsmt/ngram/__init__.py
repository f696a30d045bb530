"""Kneser-Ney estimation, and language models queried through kenlm."""
