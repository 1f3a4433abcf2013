version: "2"
run:
  allow-serial-runners: true
linters:
  enable: [copyloopvar, durationcheck, errorlint, funlen, gocritic, gocyclo, nilerr, nolintlint, revive, unconvert, unparam]
  settings:
    # The code metrics of the PVS paper: complexity 10, 100 lines, 5 parameters.
    gocyclo:
      min-complexity: 10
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
      # The complexity bound is for the safety-related packages, their tests included.
      - linters: [gocyclo]
        path-except: ^(dmi|link|flow)/
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
