# shellcheck shell=bash
# The README's test command, and the unit tests of the browser's code.
set -euo pipefail
source .ci/common.sh

node --test tests/clients/units.js
cargo test --locked
if [[ -d ../shared ]]; then
  step "The answer on identification, on random disclosures for the real releases"
  data=$(realpath ../shared/data)
  REAL_RELEASES=$data/dtpr-main.zip:$data/current/dtpr cargo test --locked --test it no_placement_takes_back
fi
