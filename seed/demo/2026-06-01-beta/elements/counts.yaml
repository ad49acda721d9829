id: counts
category_id: data
title:
  - locale: en
    value: Counts
  - locale: fr
    value: Comptages
  - locale: es
    value: Recuentos
description:
  - locale: en
    value: How many people or vehicles passed, with nothing about who they were.
  - locale: fr
    value: Le nombre de personnes ou de véhicules, sans rien sur leur identité.
  - locale: es
    value: Cuántas personas o vehículos pasaron, sin datos sobre quiénes eran.
symbol_id: chart
