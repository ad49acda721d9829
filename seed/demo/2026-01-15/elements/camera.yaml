id: camera
category_id: technology
title:
  - locale: en
    value: Video camera
  - locale: fr
    value: Caméra vidéo
  - locale: es
    value: Cámara de vídeo
description:
  - locale: en
    value: Films a fixed area, continuously or when something moves.
  - locale: fr
    value: Filme une zone fixe, en continu ou en cas de mouvement.
  - locale: es
    value: Graba una zona fija, de forma continua o cuando algo se mueve.
symbol_id: camera
