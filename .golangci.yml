version: "2"
run:
  build-tags: [gocv_specific_modules, gocv_videoio]
linters:
  default: standard
  enable: [bodyclose, errorlint, gocritic, nilerr, revive, rowserrcheck, unconvert, unparam]
  settings:
    errcheck:
      # Nothing useful can follow a failed message to the terminal.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
  exclusions:
    rules:
      # Closing a Mat or a file that was only read cannot lose anything.
      - linters: [errcheck]
        source: 'defer .*\.Close\(\)'
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
