id: unequal_accuracy
category_id: risks
title:
  - locale: en
    value: Unequal accuracy
  - locale: fr
    value: Précision inégale
  - locale: es
    value: Precisión desigual
description:
  - locale: en
    value: The system may work less well for some groups of people.
  - locale: fr
    value: Le système peut moins bien fonctionner pour certains groupes.
  - locale: es
    value: El sistema puede funcionar peor con algunos grupos de personas.
symbol_id: scales
