"""Writes the generated parts of the docs, and checks their links and commands."""
