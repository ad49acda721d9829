# shellcheck shell=bash
# What the stages share: the tools, a scratch folder, and servers on loopback that stop when the stage ends.

work=$(mktemp -d)
# Some checks run the program, which is installed here, as another user.
chmod 755 "$work"
export target=${CARGO_TARGET_DIR:-$PWD/target}
tools=$target/ci
export PATH="$tools/venv/bin:$PWD/tests/clients/node_modules/.bin:$PATH"
export RUST_LOG=warn PYTHONDONTWRITEBYTECODE=1
trap 'jobs -p | xargs -r kill 2>/dev/null || true; wait; rm -rf "$work"' EXIT

step() {
  printf '\n== %s\n' "$1"
}

# Sets DTPR_BINARY to a copy of the program that it names, or else of the one from the stage `binary`.
use_binary() {
  install -D "${DTPR_BINARY:-dist/dtpr-catalog}" "$work/bin/dtpr-catalog"
  export DTPR_BINARY=$work/bin/dtpr-catalog
}

# Real releases and recorded exchanges are kept outside this repository. Without them, the stage ends here.
use_shared() {
  [[ -d ../shared ]] || { echo "Skipped, as there is no ../shared." && exit 0; }
  shared=$(realpath ../shared)
  export shared
}

# Downloads the sentence model as the manual says, and sets $model.
use_model() {
  export model=$tools/minilm
  [[ -f $model/model.safetensors ]] || (cd "$tools" && bash -c "$(grep '^hf download' "$OLDPWD/docs/suggestions.md")" >/dev/null)
}

# serve NAME [FLAG...]: serves $work/NAME.db, and sets $url.
serve() {
  local log
  log=$(mktemp -p "$work")
  "$DTPR_BINARY" serve --db "$work/$1.db" --listen 127.0.0.1:0 "${@:2}" 2>"$log" &
  await_listening "$log"
}

# await_listening LOG: waits for the server that writes this log, and sets $url.
await_listening() {
  for _ in $(seq 300); do
    url=$(sed -n 's/^Listening on //p' "$1")
    [[ -z $url ]] || return 0
    sleep 0.1
  done
  cat "$1"
  return 1
}

free_port() {
  python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])'
}
