# shellcheck shell=bash
# A scratch folder, and servers on loopback that stop when the script ends.

work=$(mktemp -d)
# Some checks run the program, which is installed here, as another user.
chmod 755 "$work"
export target=${CARGO_TARGET_DIR:-$PWD/target}
export RUST_LOG=warn PYTHONDONTWRITEBYTECODE=1
trap 'jobs -p | xargs -r kill 2>/dev/null; wait; rm -rf "$work"' EXIT

step() {
  printf '\n== %s\n' "$1"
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
