"""Users' vertex ids, and the small numbers that engines know them by."""
