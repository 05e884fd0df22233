"""The emulated board: running, measuring and profiling its images."""
