id: air_sensor
category_id: technology
title:
  - locale: en
    value: Air sensor
  - locale: fr
    value: Capteur d’air
  - locale: es
    value: Sensor de aire
description:
  - locale: en
    value: Samples dust and gases such as nitrogen dioxide.
  - locale: fr
    value: Mesure les particules et des gaz comme le dioxyde d’azote.
  - locale: es
    value: Mide partículas y gases como el dióxido de nitrógeno.
symbol_id: wind
