"""The columns about loads, with the names that planners give them."""

from __future__ import annotations

from app.reading.sheets.layout import known_as

OF_MACHINES = (
    known_as(
        "load_size",
        "measure",
        "load size, load capacity, batch capacity, oven capacity, furnace capacity, kiln capacity, chamber capacity, "
        "capacity per load, capacity per batch, pieces per load, parts per load, pcs per load, units per load, "
        "max load size, max batch size, max batch, batch size, charge size, chargengröße, chargenkapazität, "
        "max charge, ofenkapazität, beladung, fassungsvermögen, stück pro charge, capacité du four, capacité four, "
        "taille de charge, capacité par fournée, capacidad del horno, capacidad de carga, tamaño de carga, "
        "capacità forno, capacità di carico, ladinggrootte, ovencapaciteit, capacidade do forno, wielkość wsadu",
    ),
)
OF_STEPS = (
    known_as(
        "unit_size",
        "measure",
        "unit size, size per unit, size per piece, space per unit, space per piece, space per part, room per unit, "
        "room per piece, load per unit, load per piece, slots per piece, slots per unit, platzbedarf, "
        "platz pro stück, encombrement, espacio por pieza, ingombro",
    ),
    known_as(
        "unit_weight",
        "measure",
        "unit weight, piece weight, part weight, weight per piece, weight per unit, weight per part, weight per pc, "
        "weight each, weight pc, weight piece, kg per piece, kg per pc, kg per unit, kg pc, kg piece, kg each, "
        "stückgewicht, gewicht pro stück, gewicht je stück, kg stk, poids unitaire, peso unitario, stukgewicht",
    ),
    known_as(
        "per_load",
        "number",
        "pieces per load, parts per load, pcs per load, units per load, qty per load, pcs load, parts load, "
        "stück pro charge, stück je charge, pièces par fournée, piezas por carga, pezzi per carica",
        "Pieces per load",
    ),
    known_as(
        "recipe",
        "name",
        "recipe, program, programme, oven program, furnace program, oven recipe, furnace recipe, heat treat recipe, "
        "heat treatment, cure cycle, rezept, rezeptur, programm, ofenprogramm, recette, receta, programa, ricetta, "
        "programma, recept, receita, receptura",
    ),
)
"""Columns of Orders and Routings that count only if a machine works in loads."""
