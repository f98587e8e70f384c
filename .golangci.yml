version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - misspell
    - revive
    - unconvert
    - unparam
  exclusions:
    presets:
      - std-error-handling
    rules:
      # In kdv.KdVShock, KdV names the equation, as BBM does in kdv.BBMShock.
      - linters: [revive]
        text: "kdv.KdV.* stutters"
formatters:
  enable:
    - gofmt
