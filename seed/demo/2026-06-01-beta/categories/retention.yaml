id: retention
name:
  - locale: en
    value: Retention
  - locale: fr
    value: Conservation
  - locale: es
    value: Conservación
description:
  - locale: en
    value: How long the data lasts.
  - locale: fr
    value: La durée de vie des données.
  - locale: es
    value: Cuánto duran los datos.
prompt:
  - locale: en
    value: How long is it kept?
  - locale: fr
    value: Combien de temps sont-elles gardées ?
  - locale: es
    value: ¿Cuánto tiempo se guardan?
order: 6
datachain_type: demo
shape: rounded-square
required: true
element_variables:
  - id: duration
    label:
      - locale: en
        value: Duration
      - locale: fr
        value: Durée
      - locale: es
        value: Duración
