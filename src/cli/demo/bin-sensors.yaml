# A model-written sample. No such system exists.
id: bin-sensors
title:
  - locale: en
    value: "Sensors in street bins"
description:
  - locale: en
    value: "A sensor under each lid measures how full the bin is, so that trucks go only where they are needed."
schema_version: demo@2026-06-01-beta
created_at: 2026-09-01T10:00:00Z
personal_data: none
places:
  - name: "The old town"
elements:
  - element_id: waste_collection
  - element_id: city_department
    context_type_id: operator
    variables:
      - id: name
        value:
          - locale: en
            value: "Street Cleaning"
    actions:
      - type: email
        label: []
        target: waste@example.org
  - element_id: kept_for_a_period
    variables:
      - id: duration
        value:
          - locale: en
            value: "one year"
  - element_id: open_data
