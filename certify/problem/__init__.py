"""The exact problem: numbers, instances, flows and candidate paths."""
