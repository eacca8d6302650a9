"""One board in one batch: which layouts to cut, and how many times."""
