id: demo
name:
  - locale: en
    value: Technology in public places
  - locale: fr
    value: Technologie dans l’espace public
  - locale: es
    value: Tecnología en el espacio público
description:
  - locale: en
    value: A model-written sample vocabulary, not the DTPR standard.
  - locale: fr
    value: Un vocabulaire d’exemple rédigé par un modèle, et non la norme DTPR.
  - locale: es
    value: Un vocabulario de muestra escrito por un modelo, no el estándar DTPR.
categories:
  - purpose
  - accountable
  - technology
  - data
  - processing
  - retention
  - access
  - rights
  - risks
subchains:
  - id: data_flow
    name:
      - locale: en
        value: Data flow
      - locale: fr
        value: Flux de données
      - locale: es
        value: Flujo de datos
    categories:
      - technology
      - data
      - processing
locales:
  - en
  - fr
  - es
