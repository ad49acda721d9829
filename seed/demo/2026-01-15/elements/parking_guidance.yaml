id: parking_guidance
category_id: purpose
title:
  - locale: en
    value: Parking guidance
  - locale: fr
    value: Guidage au stationnement
  - locale: es
    value: Guía de aparcamiento
description:
  - locale: en
    value: Leads drivers to free spaces and cuts the time spent circling.
  - locale: fr
    value: Guide les conducteurs vers les places libres et réduit le temps de recherche.
  - locale: es
    value: Lleva a los conductores a plazas libres y reduce el tiempo de búsqueda.
symbol_id: parking
