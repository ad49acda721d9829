# shellcheck shell=bash
# The tools that compare and measure still run. No figure is judged here.
set -euo pipefail
source .ci/common.sh
use_binary

step "Two mirrors behind nginx"
benches/fleet.py "$DTPR_BINARY" seed

step "Two servers with the same content give the same replies"
.ci/compare.py "$DTPR_BINARY" "$DTPR_BINARY"

step "The benchmark"
benches/run.py --binary "$DTPR_BINARY" --elements 3000 --register-size 100 --sheet-rows 100 \
  --parts walks searches latency depth tenfold served_register sheets
