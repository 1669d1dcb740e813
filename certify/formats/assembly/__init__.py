"""From a `Source` and the user's choices to an `Instance`.

`options` reads the choices, `conversion` applies units, `arcs` makes arcs of links, `gravity` makes up
demands, `candidates` and `delay_limits` settle those of each demand with the help of `shortest` and
`every_path`, and `instance` puts them together. Imports no reader.
"""
