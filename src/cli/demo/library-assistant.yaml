# A model-written sample. No such system exists.
id: library-assistant
title:
  - locale: en
    value: "Library chat assistant"
description:
  - locale: en
    value: "A chatbot on the library's web site answers questions about opening hours and loans."
schema_version: demo@2026-06-01-beta
created_at: 2026-09-01T10:00:00Z
personal_data: pseudonymous
elements:
  - element_id: wayfinding
  - element_id: city_department
    context_type_id: operator
    variables:
      - id: name
        value:
          - locale: en
            value: "Public Libraries"
    actions:
      - type: email
        label: []
        target: libraries@example.org
  - element_id: chat_assistant
  - element_id: kept_for_a_period
    variables:
      - id: duration
        value:
          - locale: en
            value: "30 days"
  - element_id: staff_only
  - element_id: right_to_erase
