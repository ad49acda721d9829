id: speed_enforcement
category_id: purpose
title:
  - locale: en
    value: Speed camera enforcement
  - locale: fr
    value: Contrôle de vitesse par caméra
  - locale: es
    value: Control de velocidad con cámara
description:
  - locale: en
    value: Records vehicles that break the speed limit, so that a fine can be sent.
  - locale: fr
    value: Enregistre les véhicules en excès de vitesse afin d’envoyer une amende.
  - locale: es
    value: Registra los vehículos que superan el límite de velocidad para enviar una multa.
symbol_id: camera
