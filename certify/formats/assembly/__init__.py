"""From a `Source` and the user's choices to an `Instance`.

`options` reads the choices, `conversion` applies units, `arcs` makes arcs of links, `gravity` makes up
demands, `shortest` chooses candidate paths, and `instance` puts them together. Imports no reader.
"""
