id: energy_saving
category_id: purpose
title:
  - locale: en
    value: Energy saving
  - locale: fr
    value: Économies d’énergie
  - locale: es
    value: Ahorro de energía
description:
  - locale: en
    value: Turns heating and cooling down in rooms that nobody is using.
  - locale: fr
    value: Baisse le chauffage et la climatisation dans les pièces inoccupées.
  - locale: es
    value: Reduce la calefacción y el aire acondicionado en las salas vacías.
symbol_id: bolt
