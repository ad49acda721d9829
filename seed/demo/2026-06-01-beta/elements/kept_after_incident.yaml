id: kept_after_incident
category_id: retention
title:
  - locale: en
    value: Kept after an incident
  - locale: fr
    value: Conservation après incident
  - locale: es
    value: Conservación tras un incidente
description:
  - locale: en
    value: Data about a reported event is stored for {{duration}} as evidence.
  - locale: fr
    value: Les données d’un événement signalé servent de preuve pendant {{duration}}.
  - locale: es
    value: Los datos de un suceso denunciado se guardan como prueba durante {{duration}}.
symbol_id: warning
