"""A folder for each page or group of pages, with its widgets beside its figures."""
