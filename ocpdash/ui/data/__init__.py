"""A visitor's measurements on a page: loading, fitting and saving them."""
