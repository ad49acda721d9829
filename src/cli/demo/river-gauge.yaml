# A model-written sample. No such system exists.
id: river-gauge
title:
  - locale: en
    value: "River level gauge"
description:
  - locale: en
    value: "A gauge under the bridge warns of floods."
schema_version: demo@2026-06-01-beta
created_at: 2026-09-01T10:00:00Z
places:
  - name: "Mill Bridge"
elements:
  - element_id: flood_warning
  - element_id: water_gauge
    context_type_id: anonymous
