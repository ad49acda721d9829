# shellcheck shell=bash
# Suggestions with the sentence model.
set -euo pipefail
source .ci/common.sh
use_binary
use_model

step "The model's vectors are those of the Python library"
.ci/same_vectors.py "$DTPR_BINARY" "$model" "$work/saved"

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
serve sample --model "$model" --db-threads 1
release=$url/api/v2/schemas/demo@latest
text='A small unpiloted machine with four rotors circles above the rooftops.'
curl -fsS "$release/suggest" -d "{\"text\": \"$text\"}" |
  jq -e '.meta.method == "words+model" and .elements[0].id == "drone"'
# Each language has vectors of its own to make, so the first of these keeps the model busy for seconds.
curl -s --parallel --parallel-immediate -w '%{stderr}%{http_code}\n' "$release/suggest?n=[1-40]" \
  -d "{\"text\": \"$text\", \"locale\": \"fr\"}" --no-progress-meter >/dev/null 2>"$work/flood" &
flood=$!
until grep -q 503 "$work/flood"; do
  kill -0 "$flood"
  sleep 0.02
done
curl -fsS "$release/elements?query=camera+[1-20]" >/dev/null
# Had these waited behind the suggestions, at least one suggestion would have been answered by now.
diff <(sort -u "$work/flood") <(echo 503)
wait "$flood"
diff <(sort -u "$work/flood") <(printf '200\n503\n')

step "With a register, words answer until the model has read the elements by itself"
serve sample --model "$model" --register "$work/register.db"
method() {
  curl -fsS "$url/api/v2/schemas/demo@latest/suggest" -d "{\"text\": \"$text\"}" | jq -r .meta.method
}
[[ $(method) == words ]]
for _ in $(seq 120); do
  [[ $(method) == words ]] || break
  sleep 0.5
done
[[ $(method) == words+model ]]

step "The benchmark of suggestions still runs"
benches/run.py --binary "$DTPR_BINARY" --model "$model" --parts suggestions

step "Search and suggestions in people's own words"
use_shared
"$DTPR_BINARY" import "$shared/data/current/dtpr" --db "$work/current.db"
# scores LOWEST_MEAN LOWEST_LANGUAGE CASES [--suggest]
scores() {
  "$shared/tools/people.py" "$url" "$shared/cases/$3" "${@:4}" | tee "$work/scores.txt"
  tr , '\n' <"$work/scores.txt" | awk -v mean="$1" -v each="$2" '$2 < ($1 == "all" ? mean : each) { exit 1 }'
}
serve current
scores 0.70 0.55 people.jsonl
scores 0.55 0 purposes.jsonl --suggest
serve current --model "$model"
# Without a register, the first suggestion in a language embeds every element. On a slow machine that outlasts the scorer's timeout.
for locale in en fr es pt nl de; do
  curl -fsS -o /dev/null "$url/api/v2/schemas/dtpr@latest/suggest" -d "{\"text\": \"camera\", \"locale\": \"$locale\"}"
done
scores 0.75 0 people.jsonl --suggest
scores 0.80 0 purposes.jsonl --suggest
