id: transit_planning
category_id: purpose
title:
  - locale: en
    value: Transit planning
  - locale: fr
    value: Planification des transports
  - locale: es
    value: Planificación del transporte
description:
  - locale: en
    value: Shows where and when people ride, so that routes and timetables can follow demand.
  - locale: fr
    value: Montre où et quand l’on voyage, pour adapter les lignes et les horaires.
  - locale: es
    value: Muestra dónde y cuándo se viaja, para adaptar rutas y horarios.
symbol_id: bus
