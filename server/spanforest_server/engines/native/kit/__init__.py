"""Small general parts of the compiled code: growing arrays, hashing, disjoint sets, exact sums."""
