# shellcheck shell=bash
# The commands of the README and the walk-throughs, on the package outside the checkout.
set -euo pipefail
source .ci/common.sh

download=../shared/data/dtpr-main.zip
[[ -f $download ]] || download=
.ci/walkthroughs.py "$download"
