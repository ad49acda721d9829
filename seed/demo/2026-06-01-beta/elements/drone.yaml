id: drone
category_id: technology
title:
  - locale: en
    value: Drone
  - locale: fr
    value: Drone
  - locale: es
    value: Dron
description:
  - locale: en
    value: A small aircraft that films or measures from above.
  - locale: fr
    value: Un petit aéronef qui filme ou mesure depuis le ciel.
  - locale: es
    value: Una pequeña aeronave que graba o mide desde el aire.
symbol_id: drone
