# Nothing is published until the tests have passed and everything is built. docs/development.md has the steps.
name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  RUSTUP_TOOLCHAIN: "1.95"
  # As in dist-workspace.toml.
  DIST_VERSION: 0.33.0

jobs:
  test:
    uses: ./.github/workflows/test.yml # zizmor: ignore[self-repository] a called workflow is always of this commit

  build:
    name: Archive and wheel for ${{ matrix.target }}
    strategy:
      matrix:
        include:
          # An old Ubuntu, so that the archive's program asks for no new glibc.
          - { target: aarch64-unknown-linux-gnu, runner: ubuntu-22.04-arm }
          - { target: x86_64-unknown-linux-gnu, runner: ubuntu-22.04 }
          - { target: aarch64-apple-darwin, runner: macos-latest }
          - { target: x86_64-apple-darwin, runner: macos-15-intel }
          - { target: x86_64-pc-windows-msvc, runner: windows-latest }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - run: cargo install --locked "cargo-dist@$DIST_VERSION"
      # dist refuses a tag that is not the crate's version.
      - run: dist build --tag "$GITHUB_REF_NAME" --artifacts local --target "$TARGET" --output-format json > manifest.json
      - name: Run the main job with what was built
        run: |
          "target/$TARGET/dist/graincut" split samples/countertop.dxf --width 930 --grain 0,90 -o cut.dxf -o plan.json
          "target/$TARGET/dist/graincut" verify plan.json
      - name: Take the notes from the changelog
        run: jq --exit-status --raw-output .announcement_changelog manifest.json > notes.md
      - uses: actions/upload-artifact@v6
        with:
          name: archive-${{ matrix.target }}
          path: |
            target/distrib/graincut-*.tar.xz*
            target/distrib/graincut-*.zip*
          if-no-files-found: error
      - if: matrix.target == 'x86_64-unknown-linux-gnu'
        uses: actions/upload-artifact@v6
        with:
          name: notes
          path: notes.md
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          rust-toolchain: ${{ env.RUSTUP_TOOLCHAIN }}
          args: --release --locked --out wheels
          manylinux: auto
      - uses: actions/upload-artifact@v6
        with:
          name: python-${{ matrix.target }}
          path: wheels
          if-no-files-found: error

  sources:
    name: Crate and Python source distribution
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - run: cargo package --locked
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out wheels
      - uses: actions/upload-artifact@v6
        with:
          name: python-source
          path: wheels
          if-no-files-found: error

  page:
    name: Static page
    runs-on: ubuntu-latest
    # Its tests use Debian's Chromium.
    container: rust:1.95-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 20
          package-manager-cache: false
      - name: Add what the image lacks
        run: |
          apt-get update -qq
          apt-get install -qq -y --no-install-recommends python3-venv
          rustup target add wasm32-unknown-unknown
      - run: .ci/web.sh
      - run: tar -czf graincut-page.tar.gz -C target/web/site .
      - uses: actions/upload-artifact@v6
        with:
          name: archive-page
          path: graincut-page.tar.gz
          if-no-files-found: error
      - uses: actions/upload-pages-artifact@v4
        with:
          path: target/web/site

  pages:
    name: Publish the static page
    needs: [test, build, sources, page]
    runs-on: ubuntu-latest
    environment: github-pages
    permissions:
      pages: write # To deploy.
      id-token: write # To prove where the deployment comes from.
    steps:
      - uses: actions/deploy-pages@v5

  github:
    name: Publish the archives
    needs: [test, build, sources, page]
    runs-on: ubuntu-latest
    permissions:
      contents: write # To create the release.
    steps:
      - uses: actions/download-artifact@v7
        with:
          pattern: archive-*
          merge-multiple: true
          path: archives
      - uses: actions/download-artifact@v7
        with:
          name: notes
      - run: gh release create "$GITHUB_REF_NAME" --verify-tag --notes-file notes.md archives/*
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}

  pypi:
    name: Publish the wheels
    needs: [test, build, sources, page]
    runs-on: ubuntu-latest
    environment: release
    permissions:
      id-token: write # For trusted publishing.
    steps:
      - uses: actions/download-artifact@v7
        with:
          pattern: python-*
          merge-multiple: true
          path: dist
      - uses: pypa/gh-action-pypi-publish@release/v1

  crates-io:
    name: Publish the crate
    needs: [test, build, sources, page]
    runs-on: ubuntu-latest
    environment: release
    permissions:
      contents: read
      id-token: write # For trusted publishing.
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - uses: rust-lang/crates-io-auth-action@v1
        id: auth
      # The job `sources` has built this package, so no build script runs beside the token.
      - run: cargo publish --locked --no-verify
        env:
          CARGO_REGISTRY_TOKEN: ${{ steps.auth.outputs.token }}
