# shellcheck shell=bash
# The pages in Chromium, the MCP clients, and the manual's pictures.
set -euo pipefail
source .ci/common.sh
use_binary

node --test --test-concurrency=1 tests/clients/*.test.js
node tests/clients/pictures.js "$work/pictures"
