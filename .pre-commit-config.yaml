# `pre-commit install` runs these before each commit. The linters are those that .venv pins.
repos:
  - repo: local
    hooks:
      - id: lint
        name: ruff, mypy and import-linter
        entry: python run.py lint
        language: python
        files: \.(py|toml)$
        pass_filenames: false
      - id: conflict-markers
        name: no conflict is left unresolved
        entry: '^(<{7}|>{7}) '
        language: pygrep
        types: [text]
