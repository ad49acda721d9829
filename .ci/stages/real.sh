# shellcheck shell=bash
# Checks against real DTPR releases and recorded exchanges.
set -euo pipefail
source .ci/common.sh
use_shared
use_binary
data=$shared/data cases=$shared/cases

# run NAME COMMAND [ARGUMENT...]: runs a command on $work/NAME.db.
run() {
  "$DTPR_BINARY" "${@:2}" --db "$work/$1.db"
}

conform() {
  "$shared/tools/conform.py" "$url" "$cases"/{read,datachain,mcp}.jsonl "$@"
}

# mirror_of FAULT: mirrors a stand-in for the public server into FAULT.db, and stops the stand-in.
mirror_of() {
  local port origin status=0
  port=$(free_port)
  "$shared/tools/origin.py" "$port" "$1" &
  origin=$!
  run "$1" mirror "http://127.0.0.1:$port" || status=$?
  kill "$origin"
  return "$status"
}

step "Recorded cases: the built layout, cached and uncached"
run built import "$data/built"
serve built
conform
conform
serve built --cache-mb 0
conform

step "Recorded cases: the source layout"
run source import "$data/source"
serve source
conform --own-hashes

step "Recorded cases: a mirror, and a mirror of that mirror"
mirror_of none
serve none
conform
run second mirror "$url"
serve second
conform

step "The repository's download"
run download import "$data/built/ai/2026-04-16-beta"
april=$(run download versions | tr -s ' ' | cut -d' ' -f1-4)
diff <(run download import "$data/dtpr-main.zip") - <<EOF
ai@2026-05-06-beta: added (108 elements)
ai@2026-08-12-beta: added (109 elements)
device@2025-08-29-beta: added (124 elements)
EOF
[[ $(run download import "$data/dtpr-main.zip" | grep -c ': unchanged') == 3 ]]
[[ $(run download history | wc -l) == 4 && $(run download versions | tr -s ' ') == "$april"* ]]
run download search biometric | grep input_biometric
run download search កាមេរ៉ា --locale km --version device@latest | grep video_camera
serve download
run copy mirror "$url"
diff <(run copy versions) <(run download versions)
run copy verify

step "An edition in Khmer, through an upgrade by import and by mirror"
run city import "$data/six-locales" "$data/built/ai/2026-05-06-beta"
mkdir -p "$work/town/elements"
printf 'name: town\nextends: ai\n' >"$work/town/edition.yaml"
sed 's/^category_id:.*/category_id: purpose/; s/^symbol_id:.*/symbol_id: mobility/' \
  seed/demo/2026-06-01-beta/elements/drone.yaml >"$work/town/elements/drone.yaml"
khmer=$work/town/translations/km.po
run city translate ai@latest --locale km --out "$khmer"
msgfmt --check -o /dev/null "$khmer"
run city translate ai@latest --locale km --out "$work/template.po"
msgmerge --quiet --update --backup=none --width=40 "$khmer" "$work/template.po"
run city import "$work/town"
rm -r "$work/town"
run city backup "$work/follower.db"
run city import "$data/built/ai/2026-08-12-beta"
serve built
serve follower --mirror "$url"
for _ in $(seq 300); do
  [[ $(run follower versions) != *town@2026-08-12-beta* ]] || break
  sleep 0.2
done
run further mirror "$url"
digests() {
  run "$1" versions --json | jq -r '.versions[] | select(.id | test("08-12")) | .digest'
}
for name in city follower further; do
  run "$name" search drone --version town@latest | grep ^drone
  run "$name" search មិនប្រក្រតី --locale km --version town@latest | grep ^anomaly_detection
  diff <(digests "$name") <(digests city)
  [[ $(digests "$name") == "$(digests built)"* ]]
done

step "Faulty origins"
for fault in throttle flaky; do
  mirror_of "$fault"
  diff <(run "$fault" versions) <(run built versions)
done
for fault in broken short drift; do
  status=0
  mirror_of "$fault" || status=$?
  [[ $status == 1 ]]
  diff <(run "$fault" versions | cut -d' ' -f1) <(run built versions | cut -d' ' -f1 | head -3)
done

step "A real upgrade"
run built diff ai@2026-05-06-beta ai@2026-08-12-beta >"$work/diff.txt"
grep 'category .affected. is now required' "$work/diff.txt"
grep 'variable .risk. .* is now required' "$work/diff.txt"

step "Real disclosures: only the questions for a person, and valid once answered"
mkdir "$work/real" "$work/answered"
cp "$data"/datachains/*.datachain.json "$work/real"
run built upgrade "$work/real" --to ai@latest --out "$work/drafts" --json >"$work/upgrade.json" || true
diff <(jq -c '.files[] | [.todo[].path | ltrimstr("instance.elements")]' "$work/upgrade.json") - <<EOF
["[8].variables[1].value","[14].variables[0].value","[14].variables[1].value"]
["[17].variables[0].value","[17].variables[1].value"]
EOF
for draft in "$work"/drafts/*; do
  jq '(.elements[].variables[]?.value | select(. == [])) = [{locale: "en", value: "An answer"}]' \
    "$draft" >"$work/answered/${draft##*/}"
done
run built validate "$work/answered"
run built render "$data"/datachains/*.resolved.json | grep -c MySchools

step "The current standard, with no version named"
run current import "$data/dtpr-main.zip" "$data/current/dtpr"
run current search camera --json | jq -e '(.version | startswith("dtpr@")) and .elements[0].id == "camera"'
first=$(run current search data --limit 3 --json)
run current search data --limit 3 --cursor "$(jq -r .meta.next_cursor <<<"$first")" --json |
  jq -e --argjson first "$first" '.elements - $first.elements | length == 3'
run current validate "$data/current/datachains" --strict
run current validate examples/dtpr --strict --ready
run current sign "$data"/current/datachains/port-alder-*.json --url https://example.org | grep -c '>Camera<'
serve current
run current-copy mirror "$url"
status=$(curl -fsS "$url/api/v2/schemas/dtpr@latest/translations?flag_status=all")
jq -e '(.flags | length) == 65 and all(.flags[]; (.targets | length) == (.keys | length))' <<<"$status"
.ci/real_upgrades.py "$url" "$data"
serve current-copy
[[ $(curl -fsS "$url/api/v2/schemas/dtpr@latest/translations?flag_status=all") == "$status" ]]

step "The real disclosures in a register"
keep() {
  run current register "$@" --register "$work/register.db"
}
keep key add clerk --role publisher >"$work/key"
serve current --register "$work/register.db"
curl -fsS -X PUT -H "Authorization: Bearer $(<"$work/key")" "$url/api/register/settings" \
  -d '{"contact": {"type": "email", "label": [], "target": "desk@example.org"}}'
keep import "$data/current/datachains" --publish | grep '3 published'
curl -fsS "$url/api/register/disclosures?query=CCTV+Port+Alder" | jq -e '[.disclosures[].id[:10]] == ["port-alder"]'
keep export --out "$work/export"
run current validate "$work/export/published" --strict
keep verify

step "A real spreadsheet, also as LibreOffice saves it"
take_sheet() {
  run current register import "$1" --register "$work/canada.db" --column id=ai_register_id \
    --column={title.en=name_ai_system_en,title.fr=name_ai_system_fr,organization=government_organization} \
    --column={description.en=description_ai_system_en,description.fr=description_ai_system_fr} \
    --column={vendor=vendor_information,status=ai_system_status_en} --value "status:In production=in_use" \
    --column={fact.data_sources.en=data_sources_en,fact.data_sources.fr=data_sources_fr} \
    --column={fact.en=ai_system_results_en,fact.fr=ai_system_results_fr}
}
take_sheet "$data/inventories/canada.csv" | grep '409 new drafts'
office=(soffice "-env:UserInstallation=file://$work/office" --headless)
"${office[@]}" --infilter=CSV:44,34,76 --convert-to xlsx --outdir "$work/saved" "$data/inventories/canada.csv"
"${office[@]}" --convert-to 'csv:Text - txt - csv (StarCalc):59,34,76' --outdir "$work/saved" "$work/saved/canada.xlsx"
"${office[@]}" --convert-to ods --outdir "$work/saved" "$work/saved/canada.xlsx"
"${office[@]}" --convert-to xls --outdir "$work/saved" "$work/saved/canada.xlsx"
for sheet in "$data/inventories/canada.csv" "$work"/saved/canada.{xlsx,xls,csv}; do
  take_sheet "$sheet" | grep '409 unchanged'
done
# LibreOffice drops the tabs of one cell when it writes an .ods file, so that is held to its own reading of it.
"${office[@]}" --convert-to 'csv:Text - txt - csv (StarCalc):44,34,76' --outdir "$work/of-ods" "$work/saved/canada.ods"
take_sheet "$work/of-ods/canada.csv" | grep -E '40[89] unchanged'
take_sheet "$work/saved/canada.ods" | grep '409 unchanged'
REAL_RELEASE=$data/current/dtpr REAL_SHEET=$data/inventories/canada.csv node --test tests/clients/sheets.test.js

step "The form, on the real releases and disclosures"
REAL_RELEASES=$data/dtpr-main.zip:$data/current/dtpr REAL_DISCLOSURES=$data/datachains:$data/current/datachains \
  node --test tests/clients/form.test.js

step "The manual's kiosk fetches no icon again after a changed word"
run kiosk import "$data/current/dtpr"
serve kiosk
sed -n '/^import json, pathlib/,/^draft.replace/p' docs/clients.md | sed "s|http://127.0.0.1:8080|$url|" >"$work/kiosk.py"
refresh_kiosk() {
  (cd "$work" && no_proxy='*' python3 kiosk.py >fetched.txt)
}
refresh_kiosk
curl -fsS --noproxy '*' "$url/api/v2/schemas/dtpr@latest/elements?limit=1" | grep -E "\"total\":$(grep -c icon.svg "$work/fetched.txt")\b" >/dev/null
refresh_kiosk
[[ ! -s $work/fetched.txt ]]
cp -rL --no-preserve=mode "$data/current/dtpr" "$work/reworded"
sed -i 's/still images/photographs/' "$work"/reworded/*/elements/*.yaml
run kiosk import "$work/reworded" | grep replaced
sleep 1
refresh_kiosk
[[ $(cut -d'?' -f1 "$work/fetched.txt" | uniq) == "fetched elements" ]]

step "Search relevance in six locales"
run search import "$data/six-locales" "$data/built/ai/2026-08-12-beta"
serve search
"$shared/tools/relevance.py" "$url" "$cases/search.jsonl"

step "Search in everyday words"
serve download
"$shared/tools/everyday.py" "$url" "$cases/everyday.jsonl" | tee "$work/everyday.txt"
awk '$3 < 0.90 { exit 1 }' "$work/everyday.txt"
