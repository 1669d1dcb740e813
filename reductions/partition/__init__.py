"""The paper's reduction from 3-Partition.

`weights` and `weights_file` read the input, `triplets` decides it, and `gadget` builds its network. `routing`
decides the network alone, through `layout`, `splitting` and `argument`. `witness` maps answers both ways,
`equivalence` and `sweep` compare the two sides, and `families` draws instances. `cover` takes the weights to
a network of `reductions.sat` instead. Imports nothing else but `certify` and `reductions.comparison`.
"""
