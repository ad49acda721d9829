# shellcheck shell=bash
# Installs the programs and packages that the other stages use.
set -euo pipefail
source .ci/common.sh

packages=()
command -v java >/dev/null || packages+=(default-jre-headless)
command -v msgfmt >/dev/null || packages+=(gettext)
command -v ssh-keygen >/dev/null || packages+=(openssh-client)
[[ ! -d ../shared ]] || command -v soffice >/dev/null || packages+=(libreoffice-calc)
for tool in buildah chromium curl jq nginx openssl shellcheck strace wrk; do
  command -v "$tool" >/dev/null || packages+=("$tool")
done
python3 -c 'import ensurepip' 2>/dev/null || packages+=(python3-venv)
if ((${#packages[@]})); then
  as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y "${packages[@]}" >/dev/null
fi
cargo clippy --version >/dev/null 2>&1 || rustup component add clippy
cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt

lists=(.ci/requirements.txt benches/requirements*.txt tests/*/package-lock.json)
if [[ ! -d tests/clients/node_modules ]] || ! sha256sum --check --status "$tools/installed" 2>/dev/null; then
  python3 -m venv "$tools/venv"
  "$tools/venv/bin/pip" install -q --no-compile -r .ci/requirements.txt -r benches/requirements.txt -r benches/requirements-model.txt &
  # The first brings Node.js 22 too, which the MCP conformance suite needs.
  for folder in tests/clients tests/generated; do
    (cd "$folder" && npm ci --no-audit --no-fund --loglevel error)
  done
  wait $!
  sha256sum "${lists[@]}" >"$tools/installed"
fi
