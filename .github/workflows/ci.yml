name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

env:
  # The published page, if there is one. The desktop app's links then lead to it.
  VITE_NEARMISS_PAGE: ${{ vars.NEARMISS_PAGE }}

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - uses: actions/setup-python@v5
        with:
          python-version: '3.11'
      - run: bash .ci/run

  # Set the repository's variable NEARMISS_PAGE to its address on GitHub Pages to have the page published.
  page:
    needs: check
    if: github.ref == 'refs/heads/main' && vars.NEARMISS_PAGE != ''
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: read
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.publish.outputs.page_url }}
    concurrency: page
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci --ignore-scripts
      - run: npm run build:site
      - uses: actions/upload-pages-artifact@v3
        with:
          path: out/site
      - id: publish
        uses: actions/deploy-pages@v4

  app:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci --ignore-scripts
      - run: npm run build && npm run build:site
      - run: npx --no install-electron
      - run: npx playwright install --with-deps chromium
      - name: Give Electron a screen, and let it make its sandbox
        if: runner.os == 'Linux'
        run: |
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
          Xvfb :99 -screen 0 1440x900x24 &
          echo DISPLAY=:99 >> "$GITHUB_ENV"
      - name: Test in Electron
        run: npx playwright test --project electron --grep-invert @slow
      - name: Test the installations
        run: npx playwright test --project served install.spec.ts
      - run: npm run vsix
      - name: Package
        # A deb must name a home page.
        run: npx electron-builder --publish never "-c.extraMetadata.homepage=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - uses: actions/upload-artifact@v4
        with:
          name: nearmiss-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.tar.gz
            release/*.AppImage
            release/*.deb
            release/*.dmg
            release/*.exe
            release/*.vsix
