"""What builds the book. Not part of the library."""
