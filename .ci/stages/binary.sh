# shellcheck shell=bash
# Builds the static binary, which can load a model. All later stages use it.
set -euo pipefail
source .ci/common.sh

# It runs beside the tests, which must come first when the processor is short.
nice -n 19 packaging/build-static release
