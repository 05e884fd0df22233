"""The project's own rules, as programs that `make check` runs."""
