id: supplier_access
category_id: access
title:
  - locale: en
    value: Shared with the supplier
  - locale: fr
    value: Partage avec le fournisseur
  - locale: es
    value: Compartido con el proveedor
description:
  - locale: en
    value: The maker of the system can see data in order to repair it.
  - locale: fr
    value: Le fabricant peut voir les données pour assurer la maintenance.
  - locale: es
    value: El fabricante puede ver los datos para el mantenimiento.
symbol_id: building
