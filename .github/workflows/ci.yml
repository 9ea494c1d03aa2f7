name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # The tests install Debian's packages. Ubuntu's Chromium is a snap, and its simulators are other versions.
    container:
      image: debian:12
      options: --init
    timeout-minutes: 60
    steps:
      - name: Install what the image lacks
        run: |
          apt-get update
          apt-get install --yes --no-install-recommends bzip2 ca-certificates curl git libicu72 make procps python3
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: .ci/run
