id: clean_air
category_id: purpose
title:
  - locale: en
    value: Clean air
  - locale: fr
    value: Qualité de l’air
  - locale: es
    value: Aire limpio
description:
  - locale: en
    value: Finds streets where pollution is high and warns people with breathing problems.
  - locale: fr
    value: Repère les rues polluées et prévient les personnes qui respirent mal.
  - locale: es
    value: Localiza calles contaminadas y avisa a quienes tienen problemas respiratorios.
symbol_id: wind
