"""Reading and writing files.

`text` turns bytes into values, `readers` turn values into the `Source` of `source`, and `assembly` turns a
source into an instance. `files` writes atomically, and `flows` reads other programs' flows. Imports only
`certify.problem`.
"""
