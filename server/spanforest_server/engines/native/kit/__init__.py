"""Small general parts of the compiled code: growing arrays, hashing and exact sums."""
