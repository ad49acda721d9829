# shellcheck shell=bash
# Clients that are generated from the OpenAPI document.
set -euo pipefail
source .ci/common.sh
use_binary

serve sample
tests/generated/run "$url"
