# shellcheck shell=bash
# Builds the image from the stage `binary`, and runs what the image holds, alone in its root.
set -euo pipefail
source .ci/common.sh
((EUID == 0)) || { echo "Skipped, as it needs root." && exit 0; }
use_binary

step "The image"
(cd dist && sha256sum --check dtpr-catalog.sha256)
buildah=(buildah --root "$work/store" --runroot "$work/run" --storage-driver vfs)
"${buildah[@]}" build --quiet --isolation chroot --format docker -t dtpr-catalog .
root=$("${buildah[@]}" mount "$("${buildah[@]}" from --pull-never dtpr-catalog)")
settings=$("${buildah[@]}" inspect --type image dtpr-catalog | jq .Docker.config)
jq -e '.Healthcheck.Test == ["CMD", "/dtpr-catalog", "health"] and .Volumes["/data"]' <<<"$settings"
mapfile -t variables < <(jq -r '.Env[] | select(startswith("DTPR_"))' <<<"$settings")
in_image=(env -i "${variables[@]}" RUST_LOG=warn "$(command -v chroot)" --userspec="$(jq -r .User <<<"$settings")" "$root" /dtpr-catalog)

step "It imports, and serves"
archive=../shared/data/dtpr-main.zip
[[ -f $archive ]] || { archive=$work/seed.tar.gz && tar -czf "$archive" seed; }
install -m 644 "$archive" "$root/download"
"${in_image[@]}" import /download
"${in_image[@]}" serve --listen 127.0.0.1:0 2>"$work/log" &
await_listening "$work/log"
"${in_image[@]}" health --ready --listen "${url#http://}"

step "It mirrors that server over HTTPS, through the documented nginx under a path"
openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -days 2 \
  -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE \
  -keyout "$work/key.pem" -out "$work/certificate.pem" 2>/dev/null
port=$(free_port)
{
  echo "daemon off; master_process off; pid $work/nginx.pid; events {} http { access_log off;"
  # shellcheck disable=SC2016
  sed -n '/^```nginx/,/^```$/p' docs/deployment.md | sed -e '/^```/d' -e "s|127.0.0.1:808.|${url#http://}|" \
    -e 's|location / {|location /dtpr/ {|; s|http://dtpr;|http://dtpr/;|' \
    -e "s|listen 80;|listen 127.0.0.1:$port ssl; ssl_certificate certificate.pem; ssl_certificate_key key.pem;|"
  echo "}"
} >"$work/nginx.conf"
nginx -e "$work/nginx.log" -c "$work/nginx.conf" &
front=https://127.0.0.1:$port/dtpr
status() {
  curl -s --noproxy '*' --cacert "$work/certificate.pem" --retry 5 --retry-connrefused -o /dev/null -w '%{http_code}' "$front$1"
}
[[ $(status /readyz) == 200 && $(status /metrics) == 403 && $(status /%6detrics) == 403 ]]
[[ $("${in_image[@]}" mirror "$front" --db /data/copy.db 2>&1) == *"certificate is not trusted"* ]]
cat "$work/certificate.pem" >>"$root/etc/ssl/certs/ca-certificates.crt"
"${in_image[@]}" mirror "$front" --db /data/copy.db
diff <("${in_image[@]}" versions) <("${in_image[@]}" versions --db /data/copy.db)
diff <(ls -A "$root/data") <(printf '%s\n' catalog.db copy.db)

step "It keeps a register, behind the documented nginx with TLS"
with_register=(env -i DTPR_REGISTER=/data/register.db "${in_image[@]:2}")
key=$("${with_register[@]}" register key add clerk --role publisher)
cp -r seed "$root/seed"
"${with_register[@]}" import /seed
"${with_register[@]}" serve --listen 127.0.0.1:0 2>"$work/register.log" &
server=$!
await_listening "$work/register.log"
port=$(free_port)
{
  echo "daemon off; master_process off; pid $work/register.pid; events {} http { access_log off;"
  # shellcheck disable=SC2016
  # The page's second block, for serving under a path, goes inside the `server` of its first.
  sed -n '/^```nginx/,/^```$/p' docs/register.md | sed -e '/^```/d; 0,/^}/{/^}/d}' -e "s|127.0.0.1:8081|${url#http://}|" \
    -e "s|listen 443|listen 127.0.0.1:$port|; s|/etc/.*/fullchain|certificate|; s|/etc/.*/privkey|key|"
  echo "} }"
} >"$work/register.conf"
nginx -e "$work/nginx.log" -c "$work/register.conf" &
front=https://127.0.0.1:$port
[[ $(status /register/) == 200 && $(status /metrics) == 403 && $(status /api/register/drafts) == 401 ]]
as_clerk() {
  curl -fsS --noproxy '*' --cacert "$work/certificate.pem" -H "Authorization: Bearer $key" "${@:2}" "$front$1"
}
draft=/api/register/drafts/library-door-counter
as_clerk /api/register/settings -X PUT -d "{\"base_url\": \"$front/register/\"}"
etag=$(as_clerk $draft -X PUT --data-binary @examples/door-counter.yaml | jq -r .etag)
as_clerk $draft/publish -X POST -H "If-Match: $etag" | jq -e '.revision == 1'
[[ $(as_clerk /register/library-door-counter -L -H 'Accept-Language: es') == *"Contador de visitas"* ]]
[[ $(status /register/library-door-counter.svg) == 200 ]]

step "Under a path, an id may have a slash, and the metrics stay private"
as_clerk /dtpr/api/register/drafts/north%2Fgate -X PUT -d '{}' | jq -e '.datachain.id == "north/gate"'
as_clerk '/dtpr/api/register/drafts?query=north%2Fgate&limit=1' | jq -e '.meta.total == 1'
for path in /dtpr/metrics '/dtpr/metrics?a' /dtpr/%6detrics /dtpr//metrics; do
  [[ $(status "$path") == 403 ]]
done

step "Its backup restores"
"${with_register[@]}" register backup /data/backup.db
# A backup that comes back from elsewhere belongs to root, and lies in a folder that cannot be written.
install -m 600 "$root/data/backup.db" "$root/backup.db"
[[ $("${with_register[@]}" register restore /backup.db --force 2>&1) == *"cannot open"* ]]
(cd "$root" && bash -c "$(sed -n 's/^sudo install/install/p' "$OLDPWD/docs/containers.md")")
"${with_register[@]}" register erase library-door-counter --force
[[ $(status /register/library-door-counter.html) == 404 ]]
kill "$server"
wait "$server"
"${with_register[@]}" register restore /restore.db --force
"${with_register[@]}" register verify
"${with_register[@]}" serve --listen "${url#http://}" 2>"$work/restored.log" &
await_listening "$work/restored.log"
[[ $(status /register/library-door-counter.html) == 200 ]]
