"""What `import dcmcf` offers, one module a task. Import the names from `dcmcf`, not from here.

May import every package but `dcmcf.cli`.
"""
