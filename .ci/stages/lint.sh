# shellcheck shell=bash
# Formatters, linters and type checkers.
set -euo pipefail
source .ci/common.sh

cargo fmt --check
shellcheck -x .ci/run .ci/common.sh .ci/stages/* packaging/build-static benches/run tests/generated/run
ruff check .ci benches tests/generated
ruff format --check .ci benches tests/generated
mypy --strict benches .ci/*.py
eslint -c tests/clients/eslint.config.js src tests/clients/*.js
prettier --check 'src/**/*.js' 'src/web/**/*.json' tests/clients/*.js tests/generated/*.ts
# The browser's code takes the API's types from the OpenAPI document.
tests/generated/node_modules/.bin/openapi-typescript tests/snapshots/openapi.json -o tests/clients/api.d.ts
tsc -p tests/clients
cargo clippy --locked --all-targets -- -D warnings
cargo clippy --locked --all-targets --features model -- -D warnings
