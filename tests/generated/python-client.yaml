package_name_override: dtpr_client
# The generator leaves out replies of media types that it does not know.
content_type_overrides:
  image/svg+xml: text/plain
  application/openmetrics-text: text/plain
  "*/*": text/plain
post_hooks: []
