"""What an installed servoloom needs besides its binaries."""
