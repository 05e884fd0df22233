"""Turns a model's CSV tables into its constant descriptor. docs/tables.md gives the format."""
