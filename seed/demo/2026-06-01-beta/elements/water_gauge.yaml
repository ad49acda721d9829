id: water_gauge
category_id: technology
title:
  - locale: en
    value: Water level gauge
  - locale: fr
    value: Capteur de niveau d’eau
  - locale: es
    value: Medidor de nivel de agua
description:
  - locale: en
    value: Measures the distance down to the water's surface.
  - locale: fr
    value: Mesure la distance jusqu’à la surface de l’eau.
  - locale: es
    value: Mide la distancia hasta la superficie del agua.
symbol_id: drop
