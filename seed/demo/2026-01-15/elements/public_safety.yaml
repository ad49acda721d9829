id: public_safety
category_id: purpose
title:
  - locale: en
    value: Public safety
  - locale: fr
    value: Sécurité publique
  - locale: es
    value: Seguridad pública
description:
  - locale: en
    value: Helps responders notice accidents and assaults, often from a camera watched in a control room.
  - locale: fr
    value: Aide les secours à repérer accidents et agressions, souvent par une caméra suivie depuis un poste de contrôle.
  - locale: es
    value: Ayuda a detectar accidentes y agresiones, a menudo con una cámara vigilada desde un centro de control.
symbol_id: shield
