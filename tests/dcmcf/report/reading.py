"""Reading a page as a browser's parser would."""

from html.parser import HTMLParser


class Page(HTMLParser):
    """`text` is what a reader sees; `elements` are the tags with their attributes."""

    def __init__(self, source):
        super().__init__()
        self.elements, self._pieces, self._hidden = [], [], False
        self.feed(source)
        self.text = " ".join("".join(self._pieces).split())

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        self._hidden = tag in ("style", "script")
        if tag in ("td", "div", "b", "dd", "dt", "span", "p"):
            self._pieces.append(" ")

    def handle_endtag(self, tag):
        self._hidden = False
        if tag == "b":
            self._pieces.append(" ")

    def handle_data(self, data):
        if not self._hidden:
            self._pieces.append(data)

    def all(self, tag):
        return [attributes for name, attributes in self.elements if name == tag]

    def assert_self_contained(self):
        ids = {attributes.get("id") for _, attributes in self.elements}
        for tag, attributes in self.elements:
            assert tag not in ("link", "img", "iframe", "object", "embed")
            assert not any(name == "src" or name.startswith("on") for name in attributes)
            if "href" in attributes:
                assert attributes["href"][0] == "#" and attributes["href"][1:] in ids
        assert len(self.all("script")) == len(self.all("style")) == 1
