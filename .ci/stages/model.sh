#!/usr/bin/env bash
# usage: DTPR_BINARY=PROGRAM model.sh FOLDER
# Downloads the sentence model into FOLDER/minilm as the manual says, and checks suggestions with it.
# PROGRAM needs the feature `model`, and Python needs benches/requirements-model.txt.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=.ci/common.sh
source .ci/common.sh
model=$1/minilm

step "The model's vectors are those of the Python library"
download=$(grep '^hf download' docs/suggestions.md)
(cd "$1" && bash -c "$download" >/dev/null)
.ci/same_vectors.py "$DTPR_BINARY" "$model"

step "A wrong folder is a clear error"
# refused CAUSE CHANGE: makes a change in a copy of the folder, and expects the server not to start.
refused() {
  local copy status=0
  copy=$(mktemp -d -p "$work")
  cp -rs "$(realpath "$model")"/* "$copy"
  (cd "$copy" && bash -c "$2")
  timeout 60 "$DTPR_BINARY" serve --db "$work/never.db" --listen 127.0.0.1:0 --model "$copy" 2>"$work/said" || status=$?
  grep -F "$1" "$work/said"
  [[ $status == 1 && ! -e $work/never.db ]]
}
refused 'tokenizer.json' 'rm tokenizer.json'
refused 'cut short' 'head -c 1000000 model.safetensors >part && mv part model.safetensors'
refused 'only mean pooling' 'sed -i "/cls_token/s/false/true/" 1_Pooling/config.json'
refused 'belongs to another model' 'sed -i "s/1536/1024/" config.json'
refused 'mpnet' 'sed -i "s/\"bert\"/\"mpnet\"/" config.json'

step "The model finds what words miss, and a flood of suggestions holds up no other request"
serve sample --model "$model"
release=$url/api/v2/schemas/demo@latest
text='A small unpiloted machine with four rotors circles above the rooftops.'
curl -fsS "$release/suggest" -d "{\"text\": \"$text\"}" |
  jq -e '.meta.method == "words+model" and .elements[0].id == "drone"'
# Each language has vectors of its own to make, so this keeps the model busy for seconds.
for locale in fr es; do
  curl -sS --parallel --parallel-immediate -o /dev/null -w '\n%{http_code}\n' "$release/suggest?n=[1-20]" \
    -d "{\"text\": \"$text\", \"locale\": \"$locale\"}" 2>/dev/null >"$work/flood.$locale" &
  floods+=($!)
done
for n in $(seq 20); do
  curl -fsS -o /dev/null "$release/elements?query=camera+$n"
done
wait "${floods[@]}"
diff <(grep -hx '[0-9]*[0-9]' "$work"/flood.* | sort -u) <(printf '200\n503\n')
