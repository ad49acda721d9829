# A model-written sample. No such system exists.
id: square-cameras
title:
  - locale: en
    value: "Cameras on the market square"
description:
  - locale: en
    value: "Four cameras film the square in the evening, so that staff can send help after an accident or a fight."
schema_version: demo@2026-06-01-beta
created_at: 2026-09-01T10:00:00Z
personal_data: identifiable
places:
  - name: "Market Square"
  - name: "Mill Street, at the bus stop"
elements:
  - element_id: public_safety
  - element_id: city_department
    context_type_id: operator
    variables:
      - id: name
        value:
          - locale: en
            value: "Public Order Office"
    actions:
      - type: email
        label: []
        target: safety@example.org
  - element_id: camera
    context_type_id: identifying
  - element_id: images
    context_type_id: identifying
  - element_id: kept_for_a_period
    variables:
      - id: duration
        value:
          - locale: en
            value: "14 days"
  - element_id: police_on_request
  - element_id: right_to_see
