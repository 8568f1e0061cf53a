# Builds the NuGet packages and the wheels, and keeps them as artifacts. It publishes nothing.
name: Packages

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  # The libraries, the portable tool, and the package that points each system to its own.
  portable:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: dotnet pack src/Tensite --output dist
      - run: dotnet pack src/Tensite.IO --output dist
      - run: dotnet pack src/Tensite.Cli --output dist -p:ToolRuntimes=all
      # The job below makes native packages of these names.
      - run: rm dist/Tensite.Tool.{linux,osx,win}-*.nupkg
      - uses: actions/upload-artifact@v4
        with:
          name: portable
          path: dist

  # The compiler makes code only for the system that it runs on.
  native:
    needs: portable
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runtime: linux-x64, runner: ubuntu-22.04 }
          - { runtime: linux-arm64, runner: ubuntu-22.04-arm }
          - { runtime: osx-x64, runner: macos-15-intel }
          - { runtime: osx-arm64, runner: macos-15 }
          - { runtime: win-x64, runner: windows-2025 }
          - { runtime: win-arm64, runner: windows-11-arm }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - uses: actions/download-artifact@v4
        with:
          name: portable
          path: feed
      - run: dotnet pack src/Tensite.Cli --output dist --runtime ${{ matrix.runtime }} -p:Native=true
      - run: python -m pip wheel --no-deps --wheel-dir dist ./python
      - name: Give a Linux wheel the tag of its C library
        if: runner.os == 'Linux'
        run: |
          python -m pip install wheel
          python -m wheel tags --remove --platform-tag "manylinux_2_35_$(uname -m)" dist/*.whl
      - name: Install both, and find a law with each
        run: |
          cp dist/*.nupkg feed
          dotnet tool install Tensite.Tool --source feed --tool-path tool
          ./tool/tensite* discover examples/maxwell/problem.toml --out by-tool
          python .ci/check.py example by-tool maxwell
          python -m pip install dist/*.whl
          python -c "import tensite; tensite.discover('examples/maxwell/problem.toml').save('by-wheel')"
          python .ci/check.py example by-wheel maxwell
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runtime }}
          path: dist
