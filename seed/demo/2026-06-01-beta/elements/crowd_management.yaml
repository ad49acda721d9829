id: crowd_management
category_id: purpose
title:
  - locale: en
    value: Crowd management
  - locale: fr
    value: Gestion des foules
  - locale: es
    value: Gestión de multitudes
description:
  - locale: en
    value: A camera or counter shows staff where a place is getting too full, so they can open other routes.
  - locale: fr
    value: Une caméra ou un compteur indique au personnel où la foule devient trop dense, afin d’ouvrir d’autres passages.
  - locale: es
    value: Una cámara o un contador indica al personal dónde hay demasiada gente, para abrir otros accesos.
symbol_id: people
