# shellcheck shell=bash
# Reproductions of faults that were once found.
set -euo pipefail
source .ci/common.sh
use_shared
use_binary

# The folders form, operations, register and storage take three minutes, and their kinds are tests of our own.
"$shared/faults/run" "$DTPR_BINARY" "$shared"/faults/{content,search,phrases,disclosures,clients,speed,standard,files,publishing,sheets,residents}
