"""One format a file, each read into a `Source`.

`detection` picks the reader. `graphs` and `sndlib` hold what their families of formats share. Imports
`certify.formats.text`, `certify.formats.source` and `certify.problem`.
"""
