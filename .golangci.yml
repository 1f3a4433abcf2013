version: "2"
run:
  allow-serial-runners: true
linters:
  enable: [copyloopvar, durationcheck, errorlint, funlen, gocritic, gocyclo, lll, nilerr, nolintlint, revive, unconvert, unparam]
  settings:
    # The code metrics of the PVS paper: complexity 10, 100 lines, 5 parameters.
    gocyclo:
      min-complexity: 10
    lll:
      line-length: 120
      tab-width: 4
    funlen:
      lines: 100
      statements: -1
    revive:
      enable-default-rules: true
      rules:
        - name: argument-limit
          arguments: [5]
    nolintlint:
      require-explanation: true
      require-specific: true
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
  exclusions:
    rules:
      # These two are for the safety path. A test holds this list to the one in docs/safety.md.
      - linters: [gocyclo, lll]
        path-except: ^(dmi|link|flow|etcs|internal/guard|internal/run/gate|internal/run/lifecycle|tui/internal/terminal)/
      - linters: [lll]
        path: _test\.go$
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
