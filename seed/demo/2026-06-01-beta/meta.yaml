version: demo@2026-06-01-beta
status: beta
created_at: '2026-06-01T09:00:00Z'
notes: A model-written sample for trying dtpr-catalog. It is not the DTPR standard.
content_hash: sha256-0000000000000000000000000000000000000000000000000000000000000000
locales:
  - en
  - fr
  - es
