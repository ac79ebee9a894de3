"""Reading the HTML of a report or a notebook."""

from html.parser import HTMLParser


class Page(HTMLParser):
    """Its tags in order, and the texts that follow each kind of tag. Nothing may be fetched."""

    def __init__(self, text):
        super().__init__()
        self.tags, self.texts = [], {}
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        assert not {"src", "href"} & set(dict(attributes))

    def handle_data(self, text):
        if self.tags and text.strip():
            self.texts.setdefault(self.tags[-1], []).append(text)

    def reproduced(self):
        """Run a report's lines of Python, and return their names."""
        (code,) = self.texts["pre"]
        exec(code, names := {})
        return names
