id: processing
name:
  - locale: en
    value: Processing
  - locale: fr
    value: Traitement
  - locale: es
    value: Tratamiento
description:
  - locale: en
    value: What is done with the data.
  - locale: fr
    value: Ce qui est fait des données.
  - locale: es
    value: Qué se hace con los datos.
prompt:
  - locale: en
    value: How is it used?
  - locale: fr
    value: Comment sont-elles traitées ?
  - locale: es
    value: ¿Cómo se tratan?
order: 5
datachain_type: demo
shape: circle
element_variables:
  - id: details
    label:
      - locale: en
        value: Details
      - locale: fr
        value: Précisions
      - locale: es
        value: Detalles
