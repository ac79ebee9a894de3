"""One script a page. Code that pages share lives in pages.shared."""
