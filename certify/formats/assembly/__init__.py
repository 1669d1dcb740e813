"""From a `Source` and the user's choices to an `Instance`.

`options` reads the choices and `conversion` applies units. `arcs` and `directions` make arcs of links.
`demands` matches demands to nodes, or `gravity` makes some up. `candidates` and `delay_limits` settle those
of each demand, with `shortest` and `every_path`. `instance` puts them together. Imports no reader.
"""
