id: police_on_request
category_id: access
title:
  - locale: en
    value: Police on request
  - locale: fr
    value: Police sur demande
  - locale: es
    value: Policía previa solicitud
description:
  - locale: en
    value: Police can obtain data with a lawful written request.
  - locale: fr
    value: La police peut obtenir les données sur demande écrite et légale.
  - locale: es
    value: La policía puede obtener los datos con una solicitud legal por escrito.
symbol_id: shield
