id: community_group
category_id: accountable
title:
  - locale: en
    value: Community group
  - locale: fr
    value: Association de quartier
  - locale: es
    value: Asociación vecinal
description:
  - locale: en
    value: Residents who run the equipment themselves.
  - locale: fr
    value: Des habitants qui gèrent eux-mêmes le matériel.
  - locale: es
    value: Vecinos que gestionan el equipo por su cuenta.
symbol_id: people
