id: traffic_flow
category_id: purpose
title:
  - locale: en
    value: Traffic flow
  - locale: fr
    value: Fluidité du trafic
  - locale: es
    value: Fluidez del tráfico
description:
  - locale: en
    value: Adjusts signal timing to the vehicles, bicycles and walkers that are waiting.
  - locale: fr
    value: Adapte les feux aux véhicules, vélos et piétons qui attendent.
  - locale: es
    value: Ajusta los semáforos a los vehículos, bicicletas y peatones que esperan.
symbol_id: car
