# shellcheck shell=bash
# Reproductions of faults that were once found.
set -euo pipefail
source .ci/common.sh
use_shared
use_binary

"$shared/faults/run" "$DTPR_BINARY" "$shared"/faults/{content,search,phrases,disclosures,clients,speed,standard,files,publishing,form}
if ((EUID == 0)); then
  "$shared/faults/run" "$DTPR_BINARY" "$shared"/faults/{operations,storage}
fi
