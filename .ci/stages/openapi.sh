# shellcheck shell=bash
# Holds the server to its OpenAPI document, with made-up requests.
set -euo pipefail
source .ci/common.sh
use_binary

# against_openapi [FLAG...]
against_openapi() (
  cd "$(mktemp -d -p "$work")"
  schemathesis --config-file "$OLDPWD/.ci/schemathesis.toml" run "$url/openapi.json" --url "$url" "$@"
)

step "The catalog's routes"
serve sample
against_openapi

step "The register's routes"
key=$("$DTPR_BINARY" register key add tester --role publisher --register "$work/register.db")
"$DTPR_BINARY" register import examples/door-counter.yaml --publish --register "$work/register.db" --db "$work/sample.db"
serve sample --register "$work/register.db"
against_openapi --include-path-regex register --header "Authorization: Bearer $key" --phases examples,coverage,fuzzing
"$DTPR_BINARY" register verify --register "$work/register.db"
