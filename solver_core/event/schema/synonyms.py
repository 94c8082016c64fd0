"""What other people call our tables and columns, in English, German, French and Spanish.

Words are separated by commas, the best match first. Case, accents, spaces and punctuation do not matter.
"""

TABLE_WORDS = {
    "items": "item, item list, requirements, demand, needs, Artikel, Bedarf, articles, besoins, artículos",
    "suppliers": "supplier, vendors, Lieferanten, fournisseurs, proveedores",
    "prices": "price, price list, price table, Preise, Preisliste, prix, precios",
    "discounts": "discount, Rabatte, remises, descuentos",
    "bundles": "bundle, packages, Pakete, paquetes",
    "routes": "route, lanes, Routen, itinéraires, rutas",
    "rules": "rule, Regeln, règles, reglas",
    "settings": "setting, Einstellungen, paramètres, ajustes",
    "scenarios": "scenario, Szenarien, escenarios",
    "currencies": "exchange rates, Währungen, devises, monedas",
    "products": "product, Produkte, produits, productos",
    "recipes": "recipe, Rezepturen, recettes, recetas",
}

_SUPPLIER = (
    "supplier name, vendor name, vendor, bidder, bidder name, company, company name, contractor, seller, "
    "distributor, tenderer, offeror, firm, Lieferant, Lieferantenname, Anbieter, Bieter, Firma, Kreditor, "
    "fournisseur, nom du fournisseur, soumissionnaire, entreprise, société, proveedor, nombre del "
    "proveedor, licitador, oferente, empresa, supplier id, supplier no, supplier code, vendor id, vendor "
    "no, vendor code, vendor account, account number, Lieferantennummer, Lieferanten Nr, LIFNR, partner id"
)
_FROM_QUANTITY = (
    "min qty, from qty, qty from, qty min, from, break, break qty, qty break, price break, price break qty,"
    " scale qty, tier qty, starting qty, start qty, lower bound, min, threshold, ab Menge, Menge ab, von "
    "Menge, Menge von, Staffelmenge, Staffel, Mengenstaffel, ab, von, ab Stück, à partir de, quantité min, "
    "qté min, quantité de, palier, seuil, de, desde, cantidad desde, desde cantidad, cantidad min, KSTBM"
)
_MINIMUM_ORDER = (
    "MOQ, min order, min order qty, min purchase qty, Mindestmenge, Mindestbestellmenge, Mindestabnahme, "
    "MBM, commande min, min de commande, quantité min de commande, pedido min, compra min"
)

COLUMN_WORDS = {
    "supplier": _SUPPLIER,
    "item": (
        "item no, item code, item id, item name, part no, part, part code, part id, PN, SKU, material, "
        "material no, material code, article, article no, product code, product no, product id, product, "
        "product name, internal reference, stock code, bid item, bid item no, pay item, pay item no, "
        "Artikel, Artikelnummer, Artikel Nr, Art Nr, Materialnummer, Material Nr, Teilenummer, Teil, "
        "Sachnummer, Produkt, MATNR, référence, réf, code article, réf article, référence article, no "
        "article, produit, artículo, código artículo, código de artículo, referencia, producto, código, "
        "code, catalog no, MPN, mfr part, mfr part no, manufacturer part no, line item, service"
    ),
    "quantity": (
        "required qty, qty required, qty needed, estimated qty, est qty, approx qty, bid qty, plan qty, "
        "annual qty, annual volume, annual usage, total qty, demand, need, requirement, Bedarf, "
        "Bedarfsmenge, Jahresmenge, Jahresbedarf, besoin, quantité demandée, quantité estimée, quantité "
        "requise, demanda, cantidad requerida, cantidad estimada, cantidad solicitada, qty, order qty, "
        "volume, Menge, Anzahl, Stückzahl, Bestellmenge, quantité, qté, cantidad, cant"
    ),
    "description": (
        "item description, desc, product description, material description, part description, short text, "
        "description of work, Bezeichnung, Artikelbezeichnung, Beschreibung, Kurztext, Benennung, "
        "désignation, libellé, descripción, concepto, denominación"
    ),
    "unit": (
        "units, UOM, unit of measure, UM, Einheit, Mengeneinheit, ME, unité, unidad, unidad de medida, ud"
    ),
    "category": (
        "group, product group, material group, commodity, Kategorie, Warengruppe, catégorie, famille, "
        "categoría, familia"
    ),
    "weight": "unit weight, Gewicht, poids, peso",
    "max_price": (
        "price cap, price limit, ceiling, Höchstpreis, Preisobergrenze, prix max, prix plafond, precio max"
    ),
    "baseline_price": (
        "baseline, current price, last price, previous price, old price, last paid, reference price, "
        "estimate, estimated price, estimated unit price, estimated cost, estimated unit cost, engineer's "
        "estimate, budget, budget price, bisheriger Preis, aktueller Preis, alter Preis, Schätzung, "
        "Schätzpreis, Kostenschätzung, prix actuel, prix de référence, prix estimé, estimation, precio "
        "actual, precio de referencia, precio estimado, estimación, presupuesto"
    ),
    "outside_price": "spot price, reserve price, Spotpreis, prix spot, precio spot",
    "max_quantity": "max qty, Höchstmenge, quantité max, cantidad max",
    "divisible": "teilbar, fractionnable",
    "tags": "tag, labels, Merkmale, étiquettes, etiquetas",
    "currency": (
        "curr, ccy, cur, crcy, currency code, Währung, Waehrung, WAERS, devise, monnaie, moneda, divisa"
    ),
    "fixed_cost": "fixed costs, setup cost, Fixkosten, coût fixe, frais fixes, coste fijo, costo fijo",
    "capacity": (
        "stock, in stock, stock qty, available qty, qty available, on hand, max supply, Kapazität, Bestand,"
        " Lagerbestand, capacité, stock disponible, capacidad, existencias"
    ),
    "min_spend": (
        "min order value, spend from, spend threshold, spend, Mindestumsatz, Mindestbestellwert, ab Umsatz,"
        " Umsatz ab, montant min, à partir de, importe min, gasto min"
    ),
    "ship_from": (
        "earliest ship date, ship date from, Versand ab, lieferbar ab, expédition à partir du, envío desde"
    ),
    "ship_until": "latest ship date, ship by, Versand bis, lieferbar bis, expédition jusqu'au, envío hasta",
    "delivered": "delivery included, frei Haus, franco, franco de port, portes incluidos",
    "min_qty": f"{_FROM_QUANTITY}, {_MINIMUM_ORDER}",
    "max_qty": (
        "to qty, qty to, qty max, to, up to, up to qty, ending qty, end qty, upper bound, max, max order "
        "qty, bis Menge, Menge bis, bis, Höchstmenge, jusqu'à, quantité max, qté max, quantité à, à, hasta,"
        " cantidad hasta, hasta cantidad, cantidad max"
    ),
    "unit_price": (
        "net price, net unit price, unit net price, your price, Nettopreis, Preis netto, prix net, precio "
        "neto, price per unit, price each, price unit net, price per piece, price pc, price ea, unit cost, "
        "cost per unit, unit rate, unit bid, unit bid price, bid price, quoted price, offer price, purchase"
        " price, vendor price, supplier price, direct unit cost, price list rate, Stückpreis, Stueckpreis, "
        "Einzelpreis, "
        "Einheitspreis, EP, Preis pro Stück, Preis je Stück, Preis Stk, Preis Stück, Einkaufspreis, EK, EK "
        "Preis, Angebotspreis, Staffelpreis, NETPR, prix unitaire, PU, coût unitaire, prix d'achat, precio "
        "unitario, precio por unidad, precio unidad, coste unitario, costo unitario, precio de compra, "
        "price, prices, pricing, price breaks, Preis, Preise, Staffelpreise, prix, tarif, precio, precios, "
        "cost, rate, bid, quote, each, coût, coste, costo, list price, Listenpreis, prix catalogue, precio "
        "de lista"
    ),
    "basis": "pricing basis, break type, Staffelart",
    "price_unit": (
        "per, pro, je, par, por, price per, priced per, price qty, Preiseinheit, PE, Preis pro, Preis je, "
        "PEINH, unité de "
        "prix, prix par, unidad de precio, precio por"
    ),
    "offer": "offer label, variant, Variante",
    "multiple": (
        "order multiple, multiples, mult, pack qty, SPQ, standard pack, increment, rounding value, "
        "case pack, case qty, box qty, units per case, units per box, units per pack, qty per case, qty "
        "per box, "
        "qty per pack, "
        "Verpackungseinheit, VPE, Gebindegröße, Rundungswert, colisage, multiple de commande, múltiplo"
    ),
    "percent": (
        "discount, discount percent, discount pct, disc, rebate, pct, Rabatt, Nachlass, Prozent, remise, "
        "pourcentage, descuento, dto, porcentaje"
    ),
    "bundle": "bundle name, package bid, package, lot, Paket, Los, paquete, lote",
    "level": "Stufe, niveau, nivel",
    "lump_sum": (
        "package price, bundle price, Pauschale, Pauschalpreis, Paketpreis, forfait, prix forfaitaire, "
        "precio global"
    ),
    "carrier": (
        "carrier name, haulier, hauler, forwarder, freight forwarder, transporter, trucking company, SCAC, "
        "Spediteur, Spedition, Frachtführer, transporteur, transportista"
    ),
    "route": (
        "route name, route id, route no, lane, lane id, lane no, lane name, tour, Strecke, Relation, "
        "itinéraire, trajet, ligne, tournée, ruta, trayecto"
    ),
    "suppliers": (
        "pickup, pickups, pickup at, pickup from, pickup location, pickup point, pickup points, collect "
        "from, collection, stops, origin, origins, shipper, Abholung, Abholung bei, Abholort, Ladestelle, "
        "Lieferanten, enlèvement, chargement, origine, fournisseurs, recogida, origen, proveedores"
    ),
    "cost_per_truck": (
        "rate per truck, price per truck, per truck, truck rate, truck cost, rate per load, cost per load, "
        "price per load, per load, FTL, FTL rate, FTL price, full truck, full truckload, truckload rate, "
        "all in rate, line haul, line haul rate, flat rate, rate per trip, Preis pro LKW, Preis je LKW, "
        "Kosten pro LKW, Kosten je LKW, Komplettladung, Frachtpreis, prix par camion, coût par camion, "
        "tarif par camion, camion complet, precio por camión, coste por camión, costo por camión, tarifa "
        "por camión"
    ),
    "cost_per_unit": (
        "rate per unit, price per unit, per unit, unit rate, rate per pallet, cost per pallet, price per "
        "pallet, per pallet, rate per kg, cost per kg, price per kg, Preis pro Einheit, Preis je Einheit, "
        "Kosten pro Einheit, Kosten je Einheit, Preis pro Palette, Preis je Palette, Preis pro Stück, prix "
        "par unité, coût par unité, tarif par unité, prix par palette, precio por unidad, coste por unidad,"
        " costo por unidad, tarifa por unidad, precio por palet"
    ),
    "truck_capacity": (
        "truck size, payload, max load, pallets per truck, LKW Kapazität, Ladekapazität, Nutzlast, capacité"
        " du camion, capacité camion, charge utile, capacidad del camión"
    ),
    "ltl_rate": (
        "LTL, LTL price, LTL rate per unit, LTL per pallet, part load, groupage, Teilladung, Stückgut, lot "
        "partiel, carga parcial, grupaje"
    ),
    "min_days": (
        "min transit, min transit days, transit min, transit days min, Laufzeit min, min Tage, jours min, "
        "délai min, días min"
    ),
    "max_days": (
        "max transit, max transit days, transit max, transit days max, Laufzeit max, max Tage, jours max, "
        "délai max, días max"
    ),
    "rule": "rule name, Regel, règle, regla",
    "measure": "Maß, Messgröße, mesure, medida",
    "items": "Artikel, articles, artículos",
    "scenario": "Szenario, escenario",
    "setting": "key, parameter, option, Einstellung, paramètre, ajuste, parámetro",
    "value": "Wert, valeur, valor",
    "rate": "exchange rate, FX rate, Kurs, Wechselkurs, taux, taux de change, tipo de cambio",
    "product": "Produkt, produit, producto",
    "round": "round no, bid round, Runde, ronda",
    "active": "aktiv, actif, activo",
    "note": (
        "notes, comment, comments, remark, remarks, Bemerkung, Anmerkung, Kommentar, remarque, commentaire,"
        " nota, observaciones"
    ),
}

# Words that mean a column only in one table. They rank after those above.
TABLE_COLUMN_WORDS = {
    ("items", "item"): "name, nom, nombre",
    ("items", "baseline_price"): "price, unit price, Preis, prix, precio",
    ("suppliers", "supplier"): "name, nom, nombre",
    ("discounts", "min_spend"): "from, threshold, ab, seuil, desde",
    ("bundles", "lump_sum"): "total price, total",
    ("routes", "carrier"): "company, bidder, Anbieter, Firma",
    ("routes", "suppliers"): f"supplier, {_SUPPLIER}, from, von, de, desde",
    (
        "routes",
        "cost_per_truck",
    ): "rate, price, cost, freight, Preis, Fracht, Kosten, prix, tarif, precio, tarifa",
    ("routes", "truck_capacity"): "capacity, Kapazität, capacité, capacidad",
}

# What bidders' files hold beside our own columns.
EXTRA_WORDS = {
    "prices": {
        "min_order": _MINIMUM_ORDER,
        "range": (
            "qty range, range, volume range, tier, qty tier, volume tier, band, bracket, Mengenbereich, "
            "tranche, plage, tramo, rango, escala"
        ),
        "line_total": (
            "total price, line total, total, total cost, total amount, extended price, extended, extension,"
            " ext price, ext, extended amount, extended cost, item total, bid amount, amount, Gesamtpreis, "
            "Gesamtbetrag, Gesamt, GP, Summe, Betrag, prix total, montant, montant total, precio total, "
            "importe, importe total"
        ),
        "position": "line no, line, pos, position, no, Nr, OZ, lfd Nr, poste, partida, id",
    },
    "routes": {
        "transit": (
            "transit days, transit time, transit, days, lead time, Laufzeit, Tage, délai, jours, días, "
            "plazo, tránsito"
        ),
        "distance": "miles, mileage, km, kilometres, kilometers, Entfernung, distancia",
        "destination": "delivery, deliver to, drop, to, Ziel, Zielort, nach, destino",
    },
}  # fmt: skip

# Columns of numbers that are certainly not a bidder's prices.
OTHER_WORDS = (
    "lead, days, weeks, delivery, Lieferzeit, délai, plazo, weight, Gewicht, poids, peso, kg, length, "
    "width, height, size, lowest, low, best, cheapest, highest, high, average, avg, mean, median, min, max,"
    " target, saving, savings, difference, diff, delta, variance, rank, score, winner, VAT, tax, MwSt, TVA,"
    " IVA, TTC, brutto, gross, EAN, GTIN, UPC, HS, year, date, valid, page, distance, km, miles, share, "
    "spec, section, Durchschnitt, Mittelwert, günstigster, Bestpreis, moyenne, meilleur, écart, promedio, "
    "mejor, ahorro, signal, cut, previous, last, retail, MSRP, RRP, UVP"
)

ESTIMATE_WORDS = (
    "estimate, estimated, est, engineer, engineers, budget, baseline, EE, ICE, Schätzung, Kostenschätzung, "
    "Kostenberechnung, Kostenanschlag, estimation, estimatif, estimación, estimado, presupuesto"
)

CHOICE_WORDS = {
    "all units": "item",
    "all unit": "item",
    "graduated": "incremental",
    "marginal": "incremental",
    "total quantity": "total",
    "qty": "quantity",
    "menge": "quantity",
    "quantite": "quantity",
    "cantidad": "quantity",
    "number of suppliers": "supplier_count",
    "number of carriers": "carrier_count",
}
