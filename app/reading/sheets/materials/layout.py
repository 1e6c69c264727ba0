"""The tables and columns about materials, with the names that planners give them."""

from __future__ import annotations

from dataclasses import replace

from app.reading.sheets.layout import Kind, known_as

_ITEMS = (
    "part, item code, article, artikel, sku, pn, product, stock code, stock item, teil, sach, produkt, produit, "
    "pièce, référence, réf, artículo, producto, pieza, referencia, articolo, prodotto, onderdeel, artigo, produto, "
    "peça, indeks, towar, internal reference, item, code, código, codice"
)
_COMPONENTS = (
    "component, components, component item, component part, child, child item, child part, sub part, raw material, "
    "rm, ingredient, consumes, uses, input, komponente, komponenten, bauteil, einzelteil, rohmaterial, rohstoff, "
    "vormaterial, zutat, composant, matière première, componente, materia prima, insumo, grondstof, składnik, "
    "surowiec, komponent, råvara"
)
_MATERIALS = "material, materials, matl, mat, matière, materiale, materiaal, materiał"
_QUANTITIES = (
    "qty, pieces, pcs, amount, count, menge, anzahl, stück, quantité, qté, cantidad, cant, quantità, qtà, aantal, "
    "hoeveelheid, quantidade, qtd, qtde, ilość, antal"
)
_PER_UNIT = (
    "qty per, qty per unit, qty per piece, qty per pc, qty per part, qty per item, qty per parent, qty per assembly, "
    "qty per assy, qty per product, qty per ea, qty each, qty unit, qty piece, qty pc, qty part, qty assy, qpa, "
    "usage per unit, usage per piece, usage per part, usage, consumption per unit, consumption per piece, "
    "consumption, bom qty, menge pro stück, menge je stück, menge stück, menge pro einheit, menge je einheit, "
    "menge pro stk, menge je stk, einsatzmenge, verbrauch, verbrauch pro stück, bedarf pro stück, bedarf je stück, "
    "qté par unité, qté par pièce, qté unitaire, quantité par unité, quantité par pièce, quantité unitaire, "
    "consommation, cantidad por unidad, cantidad por pieza, cantidad unitaria, consumo, consumo unitario, "
    "quantità per pezzo, quantità unitaria, qtà per pezzo, qtà unitaria, coefficiente di impiego, aantal per stuk, "
    "hoeveelheid per stuk, verbruik, quantidade por unidade, ilość na sztukę, zużycie, antal per styck"
)
_ARRIVALS = (
    "confirmed date, confirmed delivery, confirmed delivery date, promised date, promise date, promised, eta, "
    "expected date, expected, expected arrival, expected delivery, expected delivery date, expected receipt date, "
    "arrival date, arrives, receipt date, due in, next delivery, bestätigter termin, bestätigter liefertermin, "
    "wareneingang, wareneingangsdatum, date confirmée, date prévue, date de réception, arrivée, fecha confirmada, "
    "fecha prevista, llegada, data confermata, data prevista, arrivo, verwacht, verwachte leverdatum, chegada, "
    "delivery date, delivery, del date, due date, due, date due, dock date, required by, required date, need date, "
    "scheduled date, schedule date, planned date, liefertermin, lieferdatum, termin, date de livraison, "
    "date livraison, livraison, délai, fecha de entrega, fecha entrega, entrega, data di consegna, data consegna, "
    "consegna, leverdatum, data de entrega, termin dostawy, data dostawy, leveransdatum, available from, "
    "available on, available date, date available, verfügbar ab"
)
PLAIN_DATES = "date, datum, fecha, data"

_MATERIAL = known_as("material", "name", f"{_MATERIALS}, {_COMPONENTS}, {_ITEMS}", repeats=True)
_DESCRIPTION = known_as(
    "description",
    "name",
    "item name, part name, product name, material name, component name, item description, part description, "
    "material description, component description, description, desc, name, bezeichnung, benennung, kurztext, "
    "materialkurztext, désignation, libellé, descripción, descrizione, omschrijving, descrição, nazwa, benämning",
)
_UNIT = known_as(
    "unit",
    "name",
    "uom, um, unit of measure, unit, units, stock uom, stock unit, base unit, base unit of measure, me, einheit, "
    "mengeneinheit, unité, unité de mesure, unidad, unidad de medida, unità, unità di misura, udm, eenheid, unidade, "
    "jm, jednostka, enhet",
)
_WAREHOUSE = known_as(
    "warehouse",
    "name",
    "warehouse, whse, wh, location, storage location, stock location, store, stores, bin, lager, lagerort, "
    "lagerplatz, entrepôt, magasin, dépôt, emplacement, almacén, ubicación, magazzino, deposito, ubicazione, magazijn, "
    "locatie, armazém, magazyn, lagerplats",
)
_STATUS = known_as(
    "status",
    "name",
    "line status, po status, stock status, order status, status, state, stock type, statut, état, estado, stato, "
    "situação, zustand",
)
_LEAD_TIME = known_as(
    "lead_time",
    "duration",
    "lead time, lead, lt, supplier lead time, purchase lead time, purchasing lead time, replenishment time, "
    "replenishment lead time, delivery time, planned delivery time, wiederbeschaffungszeit, wbz, lieferzeit, "
    "planlieferzeit, beschaffungszeit, délai d'approvisionnement, délai appro, délai fournisseur, délai de livraison, "
    "plazo de entrega, plazo de aprovisionamiento, plazo, tempo di approvvigionamento, tempo di consegna, levertijd, "
    "prazo de entrega, czas dostawy, ledtid",
)
_ARRIVAL_AT = known_as("arrival_at", "stamp", _ARRIVALS, "Arrival date", PLAIN_DATES, repeats=True)

STOCK = Kind(
    "Stock",
    "stock, stocks, inventory, on hand, materials, material, warehouse, bestand, bestände, lager, lagerbestand, "
    "materialien, inventaire, matières, existencias, inventario, almacén, materiales, giacenze, giacenza, magazzino, "
    "materiali, voorraad, materialen, estoque, materiais, zapasy, magazyn, lagersaldo",
    ("material", "on_hand lead_time"),
    (
        _MATERIAL,
        _DESCRIPTION,
        known_as(
            "on_hand",
            "measure",
            "on hand, qty on hand, on hand qty, qoh, stock on hand, soh, in stock, qty in stock, stock, stock qty, "
            "stock level, current stock, physical stock, total stock, inventory, actual qty, closing stock, "
            "unrestricted, bestand, lagerbestand, istbestand, lagermenge, frei verwendbar, en stock, stock physique, "
            "stock actuel, qté en stock, quantité en stock, existencias, existencia, stock actual, giacenza, "
            "esistenza, voorraad, op voorraad, estoque, stan magazynowy, zapas, lagersaldo, available, available qty, "
            "qty available, available stock, free stock, verfügbar, verfügbarer bestand, disponible, stock disponible, "
            "disponibile, disponibilità, beschikbaar, disponível",
            vague=f"balance qty, balance, bal qty, closing balance, saldo, stan, {_QUANTITIES}",
        ),
        _LEAD_TIME,
        _UNIT,
        _WAREHOUSE,
        _STATUS,
        known_as(
            "on_order",
            "measure",
            "on order, qty on order, on order qty, incoming, incoming qty, ordered, ordered qty, open po qty, po qty, "
            "bestellt, bestellbestand, zugang, en commande, en pedido, in ordine, ordinato, in bestelling, besteld",
        ),
        _ARRIVAL_AT,
    ),
    telling="on_hand warehouse lead_time",
)
PURCHASES = Kind(
    "Purchases",
    "purchase, purchases, purchasing, po, pos, receipts, incoming, inbound, deliveries, on order, supply, supplies, "
    "supplier, vendor, lieferanten, "
    "bestellung, bestellungen, einkauf, zugänge, wareneingang, wareneingänge, lieferungen, achat, achats, "
    "fournisseur, fournisseurs, réceptions, approvisionnements, compra, compras, recepciones, acquisto, acquisti, "
    "fornitori, inkoop, inkooporders, bestellingen, zakupy, zakupu, dostawy, inköp, inköpsorder",
    ("material", "quantity open"),
    (
        _MATERIAL,
        _DESCRIPTION,
        known_as(
            "quantity",
            "measure",
            "ordered, ordered qty, qty ordered, order qty, po qty, bestellmenge, bestellt, qté commandée, "
            "quantité commandée, commandé, cantidad pedida, quantità ordinata, qtà ordinata, ordinato, besteld, "
            f"quantidade pedida, ilość zamówiona, {_QUANTITIES}",
        ),
        known_as(
            "received",
            "measure",
            "received, received qty, qty received, rcvd, recd, qty rcvd, qty recd, delivered, delivered qty, "
            "qty delivered, geliefert, gelieferte menge, liefermenge, erhalten, reçu, qté reçue, quantité reçue, "
            "livré, qté livrée, recibido, cantidad recibida, ricevuto, quantità ricevuta, qtà ricevuta, consegnato, "
            "ontvangen, geleverd, recebido, dostarczono, mottaget",
        ),
        known_as(
            "open",
            "measure",
            "open qty, qty open, outstanding, outstanding qty, qty outstanding, remaining, remaining qty, "
            "qty remaining, balance, balance qty, balance due, qty due, pending, pending qty, to receive, "
            "qty to receive, still to be delivered, on order, qty on order, incoming, incoming qty, open, offen, "
            "offene menge, restmenge, reste à livrer, reste à recevoir, reliquat, qté restante, pendiente, "
            "cantidad pendiente, residuo, qtà residua, quantità residua, da ricevere, openstaand, nog te ontvangen, "
            "pendente, pozostało",
        ),
        known_as("arrival", "duration"),
        _ARRIVAL_AT,
        _UNIT,
        _STATUS,
        known_as(
            "closed",
            "name",
            "closed, complete, completed, delivery completed, cancelled, deleted, erledigt, endlieferung, "
            "abgeschlossen, soldé, soldée, cerrado, chiuso, evaso, afgesloten",
        ),
        known_as(
            "supplier",
            "name",
            "supplier, supplier name, vendor, vendor name, lieferant, lieferanten, kreditor, fournisseur, proveedor, "
            "fornitore, leverancier, fornecedor, dostawca, leverantör",
        ),
        known_as(
            "purchase",
            "name",
            "purchase order, po, purchasing document, bestellung, bestell, einkaufsbeleg, commande d'achat, "
            "commande fournisseur, bon de commande, orden de compra, pedido de compra, oc, ordine di acquisto, oda, "
            "inkooporder, inköpsorder",
            "Purchase order",
        ),
        _WAREHOUSE,
    ),
    telling="supplier purchase received",
)
COMPONENTS = Kind(
    "Bill of materials",
    "bom, boms, bill of material, bills of material, components, parts list, pick list, materials, material, "
    "requirements, ingredients, recipes, stückliste, stücklisten, komponenten, materialbedarf, nomenclature, "
    "nomenclatures, composants, materiales, escandallo, componentes, distinta, distinte, componenti, stuklijst, "
    "stuklijsten, materiais, receptura, struktura, stycklista",
    ("component", "item order level"),
    (
        known_as(
            "item",
            "name",
            "parent, parent item, parent part, parent product, assembly, assy, finished good, finished goods, "
            "finished product, finished item, fg, end item, bom item, used in, baugruppe, erzeugnis, endprodukt, "
            "kopfartikel, oberteil, composé, produit fini, article parent, padre, artículo padre, producto terminado, "
            f"assieme, prodotto finito, eindproduct, hoofdartikel, samenstelling, pai, wyrób, bom, {_ITEMS}",
        ),
        known_as(
            "order",
            "name",
            "work order, works order, wo, job, production order, manufacturing order, mo, order, fertigungsauftrag, "
            "fa, auftrag, auftrags, ordre de fabrication, of, ordre, orden de fabricación, orden, ordine, commessa, "
            "productieorder, werkorder, ordem, zlecenie, lot",
        ),
        known_as(
            "step",
            "name",
            "step, op, operation, oper, op seq, operation seq, routing step, used at, used at step, used in operation, "
            "consumed in operation, consumed at, at step, ag, avo, arbeitsgang, vorgang, opération, phase, operación, "
            "operazione, fase, bewerking, operação, operacja, machine, work center, work centre",
        ),
        known_as("component", "name", _COMPONENTS, vague=_MATERIALS),
        _DESCRIPTION,
        known_as(
            "per_unit",
            "measure",
            f"per unit, per piece, per part, per pc, per assembly, unit qty, coefficient, {_PER_UNIT}",
            "Quantity per",
        ),
        known_as(
            "total",
            "measure",
            "total qty, total required, total, extended qty, ext qty, gesamtmenge, gesamtbedarf, quantité totale, "
            "cantidad total, quantità totale, totaal",
            "Total quantity",
        ),
        known_as(
            "component_quantity",
            "measure",
            "component qty, material qty, required qty, qty required, qty reqd, reqd qty, required, requirement, "
            f"qty needed, needed, bedarf, bedarfsmenge, besoin, necesidad, fabbisogno, benodigd, {_QUANTITIES}",
            "Quantity",
        ),
        known_as(
            "base_quantity",
            "number",
            "base qty, parent qty, output qty, batch size, batch qty, per, basismenge, quantité de base, "
            "cantidad base, quantità base",
        ),
        known_as(
            "issued",
            "measure",
            "issued, issued qty, qty issued, consumed, consumed qty, withdrawn, qty withdrawn, entnommen, "
            "entnommene menge, sorti, consommé, consumido, prelevato, uitgegeven",
        ),
        known_as(
            "scrap",
            "share",
            "scrap, scrap factor, scrap rate, scrap pct, scrap percent, scrap allowance, component scrap, waste, "
            "wastage, loss, ausschuss, verschnitt, rebut, perte, merma, desperdicio, scarto, sfrido, uitval, afval, "
            "perda, odpad, spill",
            "Scrap %",
        ),
        replace(_UNIT, field="component_unit", heading="Unit"),
        known_as("level", "name", "level, lvl, bom level, stufe, ebene, niveau, nivel, livello, nível, poziom"),
    ),
    telling="component per_unit",
)

OF_ORDERS = (
    known_as("component", "name", f"{_COMPONENTS}, {_MATERIALS}", "Material"),
    known_as(
        "per_unit",
        "measure",
        "material per unit, material per piece, material per part, material per pc, material pc, material piece, "
        "material qty per, material qty per unit, material qty per piece, material usage, material pro stück, "
        "kg per piece, kg per pc, kg per unit, kg pc, kg piece, kg each, m per piece, m per pc, m pc, "
        f"material je stück, matière par pièce, material por pieza, materiale per pezzo, {_PER_UNIT}",
        "Material per unit",
    ),
    known_as("total", "measure", "material total, total material, total material qty", "Material total"),
    known_as(
        "component_quantity",
        "measure",
        "material qty, component qty, material required, material needed, material amount, materialmenge, "
        "materialbedarf, qté matière, quantité matière, cantidad de material, quantità materiale",
        "Material quantity",
    ),
    known_as("component_unit", "name", "material uom, material unit, component uom, component unit", "Material unit"),
    known_as("makes", "name"),
)
"""Columns of Orders and Routings that count only if the import has stock or purchases."""
