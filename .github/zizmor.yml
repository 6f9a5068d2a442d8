rules:
  unpinned-uses:
    config:
      # GitHub's and the Python Packaging Authority's actions go by tag. Any other needs a hash.
      policies:
        actions/*: ref-pin
        pypa/*: ref-pin
