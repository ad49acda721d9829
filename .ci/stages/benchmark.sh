# shellcheck shell=bash
# The fleet survives the loss of a mirror, and the benchmark still runs. No figure is judged here.
set -euo pipefail
source .ci/common.sh
use_binary

step "Two mirrors behind nginx"
benches/fleet.py "$DTPR_BINARY" seed

step "The benchmark"
benches/run.py --binary "$DTPR_BINARY" --elements 3000 --register-size 100 --sheet-rows 100 \
  --parts walks searches latency depth tenfold served_register staff_list sheets
