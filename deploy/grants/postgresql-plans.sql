-- The account of [target], and one for those who read the plans. Run this as a superuser in the database
-- that gets the plan tables, before the first run. Then set the passwords in psql:
--   \password taktwheel_writer
--   \password taktwheel_reader

CREATE ROLE taktwheel_writer LOGIN;
CREATE ROLE taktwheel_reader LOGIN;

-- The writer creates and migrates the tables, in a schema that holds nothing else.
CREATE SCHEMA taktwheel AUTHORIZATION taktwheel_writer;
ALTER ROLE taktwheel_writer SET search_path = taktwheel;

-- The reader sees every table and view that the writer creates there, those of later releases too.
GRANT USAGE ON SCHEMA taktwheel TO taktwheel_reader;
ALTER DEFAULT PRIVILEGES FOR ROLE taktwheel_writer IN SCHEMA taktwheel GRANT SELECT ON TABLES TO taktwheel_reader;
ALTER ROLE taktwheel_reader SET search_path = taktwheel;
