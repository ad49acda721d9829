id: access
name:
  - locale: en
    value: Access
  - locale: fr
    value: Accès
  - locale: es
    value: Acceso
description:
  - locale: en
    value: Who can get at the data.
  - locale: fr
    value: Qui peut obtenir les données.
  - locale: es
    value: Quién puede obtener los datos.
prompt:
  - locale: en
    value: Who can see it?
  - locale: fr
    value: Qui peut les voir ?
  - locale: es
    value: ¿Quién puede verlos?
order: 7
datachain_type: demo
shape: rounded-square
element_variables:
  - id: details
    label:
      - locale: en
        value: Details
      - locale: fr
        value: Précisions
      - locale: es
        value: Detalles
