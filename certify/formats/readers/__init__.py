"""One format a file, each read into a `Source`.

`detection` picks the reader, or `foreign` names a format that has none. `vocabulary` has the names of the
fields, `reading` the user's own, and `records` their meaning, for tables and graphs alike. `graphs`, `places`
and `sndlib` hold what their families of formats share. Imports `certify.formats.text`,
`certify.formats.source` and `certify.problem`.
"""
