"""Readers and writers of files, one a module."""
