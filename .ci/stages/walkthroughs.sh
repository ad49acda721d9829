# shellcheck shell=bash
# The commands of the README and the walk-throughs, on the package outside the checkout.
set -euo pipefail
source .ci/common.sh

if [[ -d ../shared ]]; then
  # That download is older than the current vocabulary.
  .ci/walkthroughs.py ../shared/data/dtpr-main.zip ../shared/data/current/dtpr
else
  .ci/walkthroughs.py
fi
