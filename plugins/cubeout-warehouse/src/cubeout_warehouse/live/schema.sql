-- Format 1 of a warehouse. Every later release must open it: never edit what is here. To change the
-- format, raise VERSION in database.py, upgrade older files there, and add a fixture to the tests.

-- Each value is JSON: units, constraints, objective, strategy, options and figures_only.
CREATE TABLE settings (
    name TEXT PRIMARY KEY NOT NULL,
    value TEXT NOT NULL
);

-- A definition is a box, or a container, as in a problem file, without its quantity.
CREATE TABLE box_types (
    position INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    definition TEXT NOT NULL
);

CREATE TABLE compartment_types (
    position INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    definition TEXT NOT NULL
);

CREATE TABLE capacities (
    box TEXT NOT NULL REFERENCES box_types (id),
    type TEXT NOT NULL REFERENCES compartment_types (id),
    capacity INTEGER NOT NULL CHECK (capacity >= 0),
    proven INTEGER NOT NULL CHECK (proven IN (0, 1)),
    PRIMARY KEY (box, type),
    UNIQUE (box, type, capacity)
) WITHOUT ROWID;

-- The file itself refuses to mix types, to overfill, and to leave two compartments part-filled.
CREATE TABLE compartments (
    number INTEGER PRIMARY KEY,
    type TEXT NOT NULL REFERENCES compartment_types (id),
    box TEXT,
    boxes INTEGER NOT NULL DEFAULT 0,
    capacity INTEGER NOT NULL DEFAULT 0,
    CHECK (box IS NULL AND boxes = 0 AND capacity = 0
        OR box IS NOT NULL AND boxes BETWEEN 1 AND capacity),
    FOREIGN KEY (box, type, capacity) REFERENCES capacities (box, type, capacity)
);

CREATE UNIQUE INDEX one_part_filled ON compartments (box) WHERE boxes < capacity;

CREATE TABLE entries (
    number INTEGER PRIMARY KEY,
    kind TEXT NOT NULL CHECK (kind IN ('receipt', 'issue')),
    reference TEXT,
    date TEXT NOT NULL,
    booked_at TEXT NOT NULL,
    UNIQUE (kind, reference)
);

-- `boxes` went in or came out, as the entry's kind says; `holds` is what was there afterwards.
CREATE TABLE moves (
    entry INTEGER NOT NULL REFERENCES entries (number),
    compartment INTEGER NOT NULL REFERENCES compartments (number),
    box TEXT NOT NULL REFERENCES box_types (id),
    boxes INTEGER NOT NULL CHECK (boxes > 0),
    holds INTEGER NOT NULL CHECK (holds >= 0),
    PRIMARY KEY (entry, compartment)
) WITHOUT ROWID;
