rules:
  unpinned-uses:
    config:
      # Actions are named by their release tags. Each owner is listed, so that a new one is a decision.
      policies:
        actions/*: ref-pin
        pypa/*: ref-pin
        PyO3/*: ref-pin
        rust-lang/*: ref-pin
