# A model-written example, for the sample vocabulary. No such system exists.
id: library-door-counter
title:
  - locale: en
    value: "Library door counter"
  - locale: es
    value: "Contador de visitas de la biblioteca"
schema_version: demo@2026-01-15
created_at: 2026-09-01T10:00:00Z
elements:
  - element_id: crowd_management
  - element_id: city_department
    context_type_id: operator
    variables:
      - id: name
        value:
          - locale: en
            value: "Public libraries"
          - locale: es
            value: "Bibliotecas públicas"
    actions:
      - type: email
        label: []
        target: libraries@example.org
  - element_id: door_counter
    context_type_id: anonymous
