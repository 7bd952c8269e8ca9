name: Test and build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, windows-2025, macos-15]
        python: ["3.11", "3.14"]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: .ci/constraints.txt
      - if: runner.os == 'Linux'
        run: sudo python3 -B -m deploy.system_packages
      - name: Test with the neural model, and lint
        if: runner.os == 'Linux' && matrix.python == '3.11'
        run: .ci/run
      - name: Test
        if: runner.os != 'Linux' || matrix.python != '3.11'
        run: python run.py test

  bundle:
    strategy:
      fail-fast: false
      matrix:
        # A bundle runs on the release that built it, and on later ones.
        system: [ubuntu-22.04, windows-2025, macos-15, macos-15-intel]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: .ci/constraints.txt
      - if: runner.os == 'Linux'
        run: sudo python3 -B -m deploy.system_packages
      - run: python run.py bundle
      - run: python run.py test tests/deploy/test_bundle.py
        env:
          SPELLER_BUNDLE: dist/Speller
      - name: Pack, since an artifact keeps neither links nor the right to run
        if: runner.os != 'Windows'
        run: tar -C dist -czf dist/Speller.tar.gz Speller
      - uses: actions/upload-artifact@v4
        with:
          name: Speller-${{ runner.os }}-${{ runner.arch }}
          path: ${{ runner.os == 'Windows' && 'dist/Speller' || 'dist/Speller.tar.gz' }}
          if-no-files-found: error

  wheels:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python run.py wheels
      - name: Install a wheel, and run it outside the checkout
        run: |
          python -m pip wheel --no-deps --wheel-dir dist .
          python -m pip install --constraint .ci/constraints.txt dist/*.whl
          cd "$RUNNER_TEMP"
          speller rehearse --accuracy 0.9 --messages 3
