id: right_to_opt_out
category_id: rights
title:
  - locale: en
    value: Opt out
  - locale: fr
    value: Refuser
  - locale: es
    value: Negarse
description:
  - locale: en
    value: You can use the place or the service without being measured.
  - locale: fr
    value: Vous pouvez utiliser le lieu ou le service sans être mesuré.
  - locale: es
    value: Puede usar el lugar o el servicio sin que le midan.
symbol_id: stop
