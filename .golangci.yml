version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - errorlint
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
  settings:
    misspell:
      locale: UK
      # GAML's own words.
      ignore-rules: [color, neighbor, neighbors, center, gray, grayscale, capitalize]
  exclusions:
    presets:
      - std-error-handling
