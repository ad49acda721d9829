id: park_upkeep
category_id: purpose
title:
  - locale: en
    value: Park upkeep
  - locale: fr
    value: Entretien des parcs
  - locale: es
    value: Cuidado de parques
description:
  - locale: en
    value: Tells gardeners which trees and lawns need water or rest.
  - locale: fr
    value: Indique aux jardiniers les arbres et pelouses à arroser ou à laisser reposer.
  - locale: es
    value: Indica a los jardineros qué árboles y céspedes necesitan agua o descanso.
symbol_id: leaf
