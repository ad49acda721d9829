id: heat_relief
category_id: purpose
title:
  - locale: en
    value: Heat relief
  - locale: fr
    value: Lutte contre la chaleur
  - locale: es
    value: Alivio del calor
description:
  - locale: en
    value: Finds the hottest streets, so that shade and water go there first.
  - locale: fr
    value: Repère les rues les plus chaudes pour y apporter d’abord ombre et eau.
  - locale: es
    value: Localiza las calles más calurosas para llevar antes sombra y agua.
symbol_id: thermometer
