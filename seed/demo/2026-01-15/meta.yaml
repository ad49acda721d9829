version: demo@2026-01-15
status: stable
created_at: '2026-01-15T09:00:00Z'
notes: A model-written sample for trying dtpr-catalog. It is not the DTPR standard.
content_hash: sha256-0000000000000000000000000000000000000000000000000000000000000000
locales:
  - en
  - fr
  - es
