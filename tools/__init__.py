"""Programs that the build and the checks run."""
