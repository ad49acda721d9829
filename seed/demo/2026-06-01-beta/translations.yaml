# How far each language of the sample has been reviewed. A model wrote all three.
source_locale: en
locales:
  - locale: fr
    status: machine_draft
    translated_by: a language model
    updated_at: "2026-06-01"
    summary: No speaker has reviewed it.
  - locale: es
    status: machine_draft
    translated_by: a language model
    updated_at: "2026-06-01"
    summary: No speaker has reviewed it.
flags:
  - id: es-identifying
    locale: es
    kind: native_review
    status: open
    keys:
      - categories/data.yaml#element_context.values[2].name
    note: A speaker should say whether "Identificativo" is clear on a sign.
    alternatives:
      - Identificable
