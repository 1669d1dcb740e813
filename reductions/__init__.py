"""The reduction from 3-Partition, and instance families. Internal: the public API is `dcmcf`."""
