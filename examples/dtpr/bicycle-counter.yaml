# A model-written example, for the real vocabulary. No such system exists.
id: bicycle-counter
title:
  - locale: en
    value: "Bicycle counter"
description:
  - locale: en
    value: "A wire under the cycle path counts passing bicycles."
schema_version: dtpr@2026-09-01-beta
created_at: 2026-09-01T10:00:00Z
personal_data: none
places:
  - name: "Canal Street"
elements:
  - element_id: mobility
  - element_id: vehicle_detection
  - element_id: institution
    context_type_id: deployer
    variables:
      - id: title
        value:
          - locale: en
            value: "Roads Department"
      - id: description
        value:
          - locale: en
            value: "Plans and maintains the town's streets."
    actions:
      - type: email
        label: []
        target: roads@example.org
  - element_id: people
    context_type_id: bystander
    variables:
      - id: title
        value:
          - locale: en
            value: "Cyclists"
      - id: description
        value:
          - locale: en
            value: "Anyone who cycles along Canal Street."
