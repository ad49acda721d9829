id: wifi_scanner
category_id: technology
title:
  - locale: en
    value: Wi-Fi scanner
  - locale: fr
    value: Détecteur Wi-Fi
  - locale: es
    value: Detector de wifi
description:
  - locale: en
    value: Listens for the signals that phones send while looking for a network.
  - locale: fr
    value: Écoute les signaux émis par les téléphones qui cherchent un réseau.
  - locale: es
    value: Escucha las señales que emiten los móviles al buscar una red.
symbol_id: waves
