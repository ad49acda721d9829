id: right_to_see
category_id: rights
title:
  - locale: en
    value: See your data
  - locale: fr
    value: Consulter vos données
  - locale: es
    value: Ver sus datos
description:
  - locale: en
    value: You can ask for a copy of what is held about you.
  - locale: fr
    value: Vous pouvez demander une copie des données qui vous concernent.
  - locale: es
    value: Puede pedir una copia de los datos que le conciernen.
symbol_id: eye
