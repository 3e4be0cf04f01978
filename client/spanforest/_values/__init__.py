"""The plain values that calls take and give, a module for each subject."""
