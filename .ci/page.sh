#!/usr/bin/env bash
# The page's types, lints and browser tests. Usage: .ci/page.sh BINARY
# PYTHON names a Python that has the packages of requirements.txt. With STATIC_PAGE, the page in that folder is tested.
set -euo pipefail
GRAINCUT=$(realpath "$1")
export GRAINCUT
cd "$(dirname "$0")/../plugins/web"

if ! command -v chromium >/dev/null; then
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    $as_root apt-get update -qq
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends chromium >/dev/null
fi
npm ci --silent --ignore-scripts --no-audit --no-fund
npm run --silent check
(
    # The scripts elsewhere that drive the page.
    cd ../..
    tools=plugins/web/node_modules/.bin
    $tools/eslint --config plugins/web/eslint.config.js benches/*.mjs docs/images/*.mjs
    $tools/prettier --config plugins/web/package.json --log-level warn --check benches/*.mjs docs/images/*.mjs
)
npm run --silent "test${STATIC_PAGE:+-static}"
