id: face_blurring
category_id: processing
title:
  - locale: en
    value: Face blurring
  - locale: fr
    value: Floutage des visages
  - locale: es
    value: Difuminado de rostros
description:
  - locale: en
    value: Hides faces before anyone sees or stores the picture.
  - locale: fr
    value: Masque les visages avant que l’image soit vue ou conservée.
  - locale: es
    value: Oculta los rostros antes de que la imagen se vea o se guarde.
symbol_id: person
