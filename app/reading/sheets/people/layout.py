"""The tables and columns about people, with the names that planners give them."""

from __future__ import annotations

from dataclasses import replace

from app.reading.sheets.layout import Kind, known_as

_WORKERS = (
    "person, employee, operator, worker, staff member, team member, staff, associate, technician, people, employees, "
    "operators, workers, who, mitarbeiter, mitarbeiterin, bediener, werker, employé, opérateur, salarié, personne, "
    "collaborateur, empleado, operario, operador, trabajador, persona, dipendente, operatore, addetto, medewerker, "
    "werknemer, persoon, funcionário, colaborador, pracownik, medarbetare, operatör, personnel, personal"
)
_PERSON = known_as(
    "person",
    "name",
    f"employee name, operator name, worker name, staff name, full name, {_WORKERS}, badge, matricule, matricola",
    vague="name, last name, surname, nachname, nom, nombre, nome, cognome, naam, imię i nazwisko, nazwisko, namn, "
    "initials, emp, clock, id",
    repeats=True,
)
_SKILLS = (
    "skills, skill, skill set, skill name, qualifications, qualification, competencies, competences, competency, "
    "competence, certifications, qualified for, qualified on, trained on, trained for, can run, can operate, can do, "
    "qualifikation, qualifikationen, fähigkeiten, fähigkeit, kompetenzen, kompetenz, kenntnisse, habilitations, "
    "habilidades, habilidad, competencias, competencia, cualificaciones, competenze, competenza, qualifiche, "
    "qualifica, abilità, vaardigheden, vaardigheid, competenties, kwalificaties, umiejętności, kwalifikacje, "
    "kompetenser, kompetens"
)
_MACHINES = (
    "machine, machines, mc, work center, work centre, work centers, work centres, workstation, station, equipment, "
    "maschine, maschinen, arbeitsplatz, anlage, poste, poste de travail, máquina, máquinas, puesto, macchina, "
    "macchine, werkplek, maszyna, stanowisko, maskin"
)
_OPERATIONS = "operation, operations, process, processes, task, arbeitsgang, tätigkeit, operación, bewerking"
_SHIFTS = "shift, shift name, schicht, équipe, horaire, turno, ploeg, dienst, zmiana, skift"
_CALENDAR = known_as(
    "calendar",
    "name",
    f"calendar, shift pattern, shifts, working hours, work hours, schedule, rota, {_SHIFTS}, kalender, "
    "schichtmodell, arbeitszeit, calendrier, horaires, calendario, horario, orario, rooster",
)
_FIRST_NAME = known_as(
    "first_name", "name", "first name, given name, forename, vorname, prénom, voornaam, imię, förnamn"
)
_STATUS = known_as("status", "name", "status, active, available, aktiv, statut, actif, estado, activo, stato, actief")
_FROM = "from, start, begin, von, beginn, début, du, de, desde, inicio, dal, da, inizio, van, od, från"
_UNTIL = "until, to, end, till, bis, ende, fin, au, à, hasta, al, a, fine, tot, einde, até, fim, do"
_DURING = known_as("during", "word", "during, needed for, needed during, während, pendant, durante, tijdens")
_CREW = (
    "crew, crew size, manning, headcount, no of operators, no of people, no of workers, operators required, "
    "operators needed, people required, people needed, workers required, workers needed, operator share, attention, "
    "attendance, labor, labour, manpower, fte, besetzung, anzahl mitarbeiter, anzahl personen, personen, "
    "personalbedarf, effectif, nb opérateurs, nombre d'opérateurs, opérateurs, dotación, operarios, personas, "
    "addetti, operatori, bezetting, obsada, bemanning"
)
_NEEDED = (
    "skill, skills, required skill, skill required, skill needed, skills required, required skills, skills needed, "
    "needs skill, operator skill, run skill, labor skill, labour skill, required qualification, "
    f"qualification required, benötigte qualifikation, compétence requise, habilidad requerida, {_SKILLS}"
)

PEOPLE = Kind(
    "People",
    "people, persons, staff, employees, operators, workers, personnel, workforce, crew, team, labor, labour, skills, "
    "skill, competence, competency, competencies, qualification, training, versatility, mitarbeiter, personal, "
    "qualifikation, kompetenz, employés, opérateurs, salariés, équipe, polyvalence, empleados, operarios, "
    "trabajadores, plantilla, habilidades, competencias, polivalencia, dipendenti, operatori, personale, competenze, "
    "polivalenza, medewerkers, personeel, vaardigheden, funcionários, pessoal, pracownicy, umiejętności, kompetens",
    ("person",),
    (
        _PERSON,
        _FIRST_NAME,
        known_as(
            "skills",
            "name",
            f"{_SKILLS}, primary skill, secondary skill, main skill, other skills",
            vague=f"{_MACHINES}, {_OPERATIONS}, role, trade, job title, funktion, métier, mansione, functie",
            repeats=True,
        ),
        known_as("level", "text", "level, skill level, proficiency, rating, stufe, niveau, nivel, livello, poziom"),
        _CALENDAR,
        known_as("days", "days", "days, working days, work days, weekdays, day, tage, jours, días, giorni, dagen"),
        known_as("start", "time", f"start time, shift start, {_FROM}"),
        known_as("end", "time", f"end time, shift end, {_UNTIL}"),
        _STATUS,
    ),
    telling="person skills",
)
MARK = known_as("skill_level", "text", repeats=True)
"""A column of a matrix, which is headed by a skill or by a person."""
MATRIX = Kind(
    "Skills matrix",
    f"matrix, matrice, matriz, {PEOPLE.words}",
    ("person skill",),
    (
        _PERSON,
        _FIRST_NAME,
        known_as("skill", "name", _SKILLS, vague=f"{_MACHINES}, {_OPERATIONS}"),
        _CALENDAR,
        _STATUS,
        MARK,
    ),
    telling="person skill",
)


def _periods(name: str, word: str, words: str) -> Kind:
    """Downtime or overtime, in a table that names people."""
    starts = f"{word} from, {name} start, absent from, away from, start time, {_FROM}"
    ends = f"{word} until, {name} end, absent until, away until, end time, {_UNTIL}"
    columns = (
        known_as("machine", "name", "machine, work center, work centre, workstation"),
        known_as("resource", "name"),
        known_as("calendar", "name"),
        replace(_PERSON, repeats=False),
        _FIRST_NAME,
        known_as("start", "duration", starts, f"{word} from"),
        known_as("start_at", "stamp", "start date, from date, date from, first day, startdatum", f"{word} from date"),
        known_as("end", "duration", ends, f"{word} until"),
        known_as("end_at", "stamp", "end date, to date, date to, last day, enddatum", f"{word} until date"),
        known_as("day", "day", "date, day, holiday, day off, datum, tag, jour, fecha, día, data, giorno, dag", "Date"),
    )
    return Kind(name, words, ("person", "start start_at day"), columns, telling="person")


ABSENCES = _periods(
    "Downtime",
    "Down",
    "downtime, absence, absences, absent, leave, vacation, vacations, holiday, holidays, time off, days off, sick, "
    "pto, abwesenheit, urlaub, fehlzeiten, congé, congés, ausencias, vacaciones, assenze, ferie, afwezigheid, verlof, "
    "férias, nieobecności, urlopy, frånvaro",
)
EXTRA_HOURS = _periods(
    "Overtime",
    "Overtime",
    "overtime, extra hours, überstunden, mehrarbeit, heures supplémentaires, heures sup, horas extra, straordinari, "
    "overwerk, overuren, nadgodziny, övertid",
)
SKILL_NEEDS = Kind(
    "Needs",
    "needs, need, requirements, required, manning, staffing, bedarf, personalbedarf, besetzung, besoins, necesidades",
    ("skill", "machine order item step"),
    (
        known_as("order", "name", "order, lot, job, work order, wo, auftrag, of, orden, ordine"),
        known_as("item", "name", "item, part, product, article, artikel, artículo, articolo"),
        known_as("step", "name", f"step, op, {_OPERATIONS}"),
        known_as("machine", "name", f"{_MACHINES}, group, machine group"),
        known_as("resource", "name"),
        known_as("skill", "name", _NEEDED),
        _DURING,
        known_as("amount", "share", f"amount, share, {_CREW}, operators, people, workers, persons"),
    ),
    telling="skill",
)

OF_WORK = (
    known_as("skill", "name", _NEEDED),
    known_as(
        "setup_skill",
        "name",
        "setup skill, setter skill, setting skill, skill for setup, skill setup, setter, setup by, set by, "
        "einrichter, rüstqualifikation, régleur, ajustador, attrezzista, insteller",
    ),
    known_as("operator", "name", f"{_WORKERS}, assigned to, run by, operated by, qualified operators"),
    known_as("crew", "share", _CREW),
    known_as(
        "machines_per_person",
        "number",
        "machines per operator, machines per person, machines per worker, mehrmaschinenbedienung",
    ),
    _DURING,
)
"""Columns of Machines, Orders and Routings that count only if the import has people."""
OF_SHIFTS = (known_as("shift", "name", f"{_SHIFTS}, name"),)
"""The name by which the people's table refers to a shift."""
