SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA dbos;
CREATE FUNCTION dbos.enqueue_workflow(workflow_name text, queue_name text, positional_args json[] DEFAULT ARRAY[]::json[], named_args json DEFAULT '{}'::json, class_name text DEFAULT NULL::text, config_name text DEFAULT NULL::text, workflow_id text DEFAULT NULL::text, app_version text DEFAULT NULL::text, timeout_ms bigint DEFAULT NULL::bigint, deadline_epoch_ms bigint DEFAULT NULL::bigint, deduplication_id text DEFAULT NULL::text, priority integer DEFAULT NULL::integer, queue_partition_key text DEFAULT NULL::text, authenticated_user text DEFAULT NULL::text, authenticated_roles text DEFAULT NULL::text, delay_until_epoch_ms bigint DEFAULT NULL::bigint, application_name text DEFAULT NULL::text, object_name text DEFAULT NULL::text, object_id text DEFAULT NULL::text) RETURNS text
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    v_workflow_id TEXT;
    v_serialized_inputs TEXT;
    v_owner_xid TEXT;
    v_recovery_attempts INT4 := 0;
    v_priority INT4;
    v_status TEXT;
BEGIN
    -- Validate required parameters
    IF workflow_name IS NULL OR workflow_name = '' THEN
        RAISE EXCEPTION 'Workflow name cannot be null or empty';
    END IF;
    IF queue_name IS NULL OR queue_name = '' THEN
        RAISE EXCEPTION 'Queue name cannot be null or empty';
    END IF;
    IF named_args IS NOT NULL AND jsonb_typeof(named_args::jsonb) != 'object' THEN
        RAISE EXCEPTION 'Named args must be a JSON object';
    END IF;
    IF workflow_id IS NOT NULL AND workflow_id = '' THEN
        RAISE EXCEPTION 'Workflow ID cannot be an empty string if provided.';
    END IF;
    IF delay_until_epoch_ms IS NOT NULL AND delay_until_epoch_ms < 0 THEN
        RAISE EXCEPTION 'delay_until_epoch_ms must be >= 0';
    END IF;
    IF (object_name IS NULL) != (object_id IS NULL) THEN
        RAISE EXCEPTION 'object_name and object_id must be given together';
    END IF;
    IF object_name = '' OR object_id = '' THEN
        RAISE EXCEPTION 'object_name and object_id cannot be empty strings';
    END IF;
    IF object_name IS NOT NULL AND (class_name IS NOT NULL OR config_name IS NOT NULL) THEN
        RAISE EXCEPTION 'object_name and object_id cannot be combined with class_name or config_name';
    END IF;
    v_workflow_id := COALESCE(workflow_id, gen_random_uuid()::TEXT);
    v_owner_xid := gen_random_uuid()::TEXT;
    v_priority := COALESCE(priority, 0);
    v_serialized_inputs := json_build_object(
        'positionalArgs', positional_args,
        'namedArgs', named_args
    )::TEXT;
    v_status := CASE WHEN delay_until_epoch_ms IS NULL THEN 'ENQUEUED' ELSE 'DELAYED' END;
    INSERT INTO "dbos".workflow_status (
        workflow_uuid, status,
        name, class_name, config_name,
        queue_name, deduplication_id, priority, queue_partition_key,
        application_version,
        recovery_attempts,
        workflow_timeout_ms, workflow_deadline_epoch_ms,
        parent_workflow_id, owner_xid, serialization,
        authenticated_user, authenticated_roles,
        delay_until_epoch_ms, application_name,
        object_name, object_id
    ) VALUES (
        v_workflow_id, v_status,
        workflow_name, class_name, config_name,
        queue_name, deduplication_id, v_priority, queue_partition_key,
        app_version,
        v_recovery_attempts,
        timeout_ms, deadline_epoch_ms,
        NULL, v_owner_xid, 'portable_json',
        authenticated_user, authenticated_roles,
        delay_until_epoch_ms, application_name,
        object_name, object_id
    )
    ON CONFLICT (workflow_uuid)
    DO UPDATE SET
        updated_at = EXCLUDED.updated_at;
    INSERT INTO "dbos".workflow_input (
        workflow_uuid, inputs
    ) VALUES (
        v_workflow_id, v_serialized_inputs
    )
    ON CONFLICT (workflow_uuid) DO NOTHING;
    RETURN v_workflow_id;
EXCEPTION
    WHEN unique_violation THEN
        RAISE EXCEPTION 'DBOS queue duplicated'
            USING DETAIL = format('Workflow %s with queue %s and deduplication ID %s already exists', v_workflow_id, queue_name, deduplication_id),
                ERRCODE = 'unique_violation';
END;
$$;
CREATE FUNCTION dbos.notifications_function() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    payload text := NEW.destination_uuid || '::' || NEW.topic;
BEGIN
    PERFORM pg_notify('dbos_notifications_channel', payload);
    RETURN NEW;
END;
$$;
CREATE FUNCTION dbos.send_message(destination_id text, message json, topic text DEFAULT NULL::text, message_id text DEFAULT NULL::text) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    v_topic TEXT := COALESCE(topic, '__null__topic__');
    v_message_id TEXT := COALESCE(message_id, gen_random_uuid()::TEXT);
BEGIN
    INSERT INTO "dbos".notifications (
        destination_uuid, topic, message, message_uuid, serialization
    ) VALUES (
        destination_id, v_topic, message, v_message_id, 'portable_json'
    )
    ON CONFLICT (message_uuid) DO NOTHING;
    UPDATE "dbos".workflow_status
    -- Status is tested in SET, not WHERE, so the planner cannot scan idx_workflow_status_suspended.
    SET delay_until_epoch_ms = CASE WHEN status = 'SUSPENDED' THEN 0 ELSE delay_until_epoch_ms END
    WHERE workflow_uuid = destination_id
        AND suspend_key = v_topic;
EXCEPTION
    WHEN foreign_key_violation THEN
        RAISE EXCEPTION 'DBOS non-existent workflow'
            USING DETAIL = format('Destination workflow %s does not exist', destination_id),
                ERRCODE = 'foreign_key_violation';
END;
$$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE dbos.application_versions (
    version_id text NOT NULL,
    version_name text NOT NULL,
    version_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    application_name text
);
CREATE TABLE dbos.dbos_migrations (
    version bigint NOT NULL
);
CREATE TABLE dbos.durable_object_state (
    application_name text NOT NULL,
    object_name text NOT NULL,
    object_id text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.event_dispatch_kv (
    service_name text NOT NULL,
    workflow_fn_name text NOT NULL,
    key text NOT NULL,
    value text,
    update_seq numeric(38,0),
    update_time numeric(38,15)
);
CREATE TABLE dbos.external_objects (
    object_key text NOT NULL,
    store_id text NOT NULL,
    workflow_uuid text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE dbos.notifications (
    message_uuid text DEFAULT gen_random_uuid() NOT NULL,
    destination_uuid text NOT NULL,
    topic text,
    message text NOT NULL,
    created_at_epoch_ms bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    serialization text,
    consumed boolean DEFAULT false NOT NULL,
    consumed_by_function_id integer
);
CREATE TABLE dbos.operation_outputs (
    workflow_uuid text NOT NULL,
    function_id integer NOT NULL,
    function_name text DEFAULT ''::text NOT NULL,
    output text,
    error text,
    child_workflow_id text,
    started_at_epoch_ms bigint,
    completed_at_epoch_ms bigint,
    serialization text,
    application_name text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.queues (
    queue_id text DEFAULT (gen_random_uuid())::text NOT NULL,
    name text NOT NULL,
    concurrency integer,
    worker_concurrency integer,
    rate_limit_max integer,
    rate_limit_period_sec double precision,
    priority_enabled boolean DEFAULT false NOT NULL,
    partition_queue boolean DEFAULT false NOT NULL,
    polling_interval_sec double precision DEFAULT 1.0 NOT NULL,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    application_name text,
    partition_concurrency integer,
    partition_worker_concurrency integer,
    partition_rate_limit_max integer,
    partition_rate_limit_period_sec double precision
);
CREATE TABLE dbos.streams (
    workflow_uuid text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    "offset" integer NOT NULL,
    function_id integer DEFAULT 0 NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_events (
    workflow_uuid text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_events_history (
    workflow_uuid text NOT NULL,
    function_id integer NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_input (
    workflow_uuid text NOT NULL,
    inputs text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.workflow_output (
    workflow_uuid text NOT NULL,
    output text,
    error text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.workflow_schedules (
    schedule_id text NOT NULL,
    schedule_name text NOT NULL,
    workflow_name text NOT NULL,
    workflow_class_name text,
    schedule text NOT NULL,
    status text DEFAULT 'ACTIVE'::text NOT NULL,
    context text NOT NULL,
    last_fired_at text,
    automatic_backfill boolean DEFAULT false NOT NULL,
    cron_timezone text,
    queue_name text,
    application_name text,
    object_name text,
    object_id text,
    queue_partition_key text
);
CREATE TABLE dbos.workflow_status (
    workflow_uuid text NOT NULL,
    status text,
    name text,
    authenticated_user text,
    assumed_role text,
    authenticated_roles text,
    request text,
    output text,
    error text,
    executor_id text,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL,
    application_version text,
    application_id text,
    class_name character varying(255) DEFAULT NULL::character varying,
    config_name character varying(255) DEFAULT NULL::character varying,
    recovery_attempts bigint DEFAULT 0,
    queue_name text,
    workflow_timeout_ms bigint,
    workflow_deadline_epoch_ms bigint,
    inputs text,
    started_at_epoch_ms bigint,
    deduplication_id text,
    priority integer DEFAULT 0 NOT NULL,
    queue_partition_key text,
    forked_from text,
    owner_xid text,
    parent_workflow_id text,
    serialization text,
    delay_until_epoch_ms bigint,
    was_forked_from boolean DEFAULT false NOT NULL,
    rate_limited boolean DEFAULT false NOT NULL,
    completed_at bigint,
    attributes jsonb,
    schedule_name text,
    debounce_deadline_epoch_ms bigint,
    is_debounced boolean DEFAULT false NOT NULL,
    application_name text,
    creator_xid text,
    suspend_key text,
    archive_pending boolean,
    result_waiter_ids text[],
    object_name text,
    object_id text
);
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.closed_spans (
    schedule_id bigint NOT NULL,
    "position" integer NOT NULL,
    machine text NOT NULL,
    start_ms bigint NOT NULL,
    end_ms bigint NOT NULL,
    start_at timestamp with time zone,
    end_at timestamp with time zone
);
CREATE TABLE public.deliveries (
    job_id text NOT NULL,
    url text NOT NULL,
    body text NOT NULL,
    tries integer NOT NULL,
    next_try_at timestamp with time zone NOT NULL
);
CREATE TABLE public.drafts (
    job_id text NOT NULL,
    search text NOT NULL,
    revision integer NOT NULL,
    operations integer NOT NULL,
    objective double precision NOT NULL,
    plan bytea NOT NULL
);
CREATE TABLE public.job_labels (
    label text NOT NULL,
    number bigint NOT NULL
);
CREATE TABLE public.jobs (
    number bigint NOT NULL,
    id text NOT NULL,
    client text NOT NULL,
    name text,
    idempotency_key text,
    fingerprint text,
    status text NOT NULL,
    time_unit text NOT NULL,
    start_at text,
    webhook_url text,
    error_code text,
    error_detail text,
    study_id text,
    entry_id text,
    worker_id text,
    created_at timestamp with time zone NOT NULL,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    priority integer NOT NULL,
    attempts integer NOT NULL,
    crashes integer NOT NULL,
    split boolean NOT NULL,
    searched boolean NOT NULL,
    cancel_requested boolean NOT NULL,
    fraction double precision NOT NULL,
    best_objective double precision,
    weights json NOT NULL,
    metadata json NOT NULL,
    warnings json NOT NULL
);
CREATE SEQUENCE public.jobs_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.jobs_number_seq OWNED BY public.jobs.number;
CREATE TABLE public.lot_results (
    schedule_id bigint NOT NULL,
    "position" integer NOT NULL,
    lot text NOT NULL,
    quantity bigint NOT NULL,
    release_ms bigint NOT NULL,
    due_ms bigint,
    due_window_ms bigint NOT NULL,
    completion_ms bigint NOT NULL,
    release_at timestamp with time zone,
    due_at timestamp with time zone,
    completion_at timestamp with time zone,
    earliness_cost double precision NOT NULL,
    tardiness_cost double precision NOT NULL,
    transfer_cost double precision NOT NULL,
    holding_cost double precision,
    metadata json
);
CREATE TABLE public.machine_results (
    schedule_id bigint NOT NULL,
    "position" integer NOT NULL,
    setups integer NOT NULL,
    machine text NOT NULL,
    run_time_ms bigint NOT NULL,
    setup_time_ms bigint NOT NULL,
    setup_cost double precision NOT NULL,
    utilisation double precision NOT NULL
);
CREATE TABLE public.operations (
    schedule_id bigint NOT NULL,
    "position" integer NOT NULL,
    sublot integer NOT NULL,
    step integer NOT NULL,
    lot text NOT NULL,
    name text,
    machine text NOT NULL,
    fixture text,
    quantity bigint NOT NULL,
    setup_start_ms bigint NOT NULL,
    setup_time_ms bigint NOT NULL,
    start_ms bigint NOT NULL,
    end_ms bigint NOT NULL,
    setup_start_at timestamp with time zone,
    start_at timestamp with time zone,
    end_at timestamp with time zone,
    setup_end_ms bigint,
    setup_end_at timestamp with time zone,
    metadata json
);
CREATE TABLE public.previous_plans (
    job_id text NOT NULL,
    document bytea NOT NULL
);
CREATE TABLE public.requests (
    job_id text NOT NULL,
    format integer NOT NULL,
    document bytea NOT NULL
);
CREATE TABLE public.resource_holds (
    schedule_id bigint NOT NULL,
    "position" integer NOT NULL,
    resource text NOT NULL,
    lot text NOT NULL,
    machine text NOT NULL,
    during text NOT NULL,
    sublot integer NOT NULL,
    step integer NOT NULL,
    amount double precision NOT NULL,
    start_ms bigint NOT NULL,
    end_ms bigint NOT NULL,
    start_at timestamp with time zone,
    end_at timestamp with time zone
);
CREATE TABLE public.schedule_documents (
    schedule_id bigint NOT NULL,
    document bytea NOT NULL
);
CREATE TABLE public.schedules (
    id bigint NOT NULL,
    earliness_cost double precision NOT NULL,
    tardiness_cost double precision NOT NULL,
    setup_cost double precision NOT NULL,
    transfer_cost double precision NOT NULL,
    total_cost double precision NOT NULL,
    objective double precision NOT NULL,
    makespan double precision NOT NULL,
    makespan_ms bigint NOT NULL,
    operations integer NOT NULL,
    start_at timestamp with time zone,
    job_id text NOT NULL,
    time_unit text NOT NULL,
    time_zone text NOT NULL,
    search text NOT NULL,
    holding_cost double precision,
    run_cost double precision,
    change_cost double precision
);
CREATE SEQUENCE public.schedules_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.schedules_id_seq OWNED BY public.schedules.id;
CREATE TABLE public.studies (
    number bigint NOT NULL,
    id text NOT NULL,
    client text NOT NULL,
    name text,
    idempotency_key text,
    fingerprint text,
    created_at timestamp with time zone NOT NULL,
    weights json NOT NULL
);
CREATE SEQUENCE public.studies_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.studies_number_seq OWNED BY public.studies.number;
CREATE TABLE public.sublots (
    schedule_id bigint NOT NULL,
    "position" integer NOT NULL,
    sublot integer NOT NULL,
    lot text NOT NULL,
    quantity bigint NOT NULL,
    completion_ms bigint NOT NULL,
    earliness_ms bigint NOT NULL,
    tardiness_ms bigint NOT NULL,
    completion_at timestamp with time zone,
    first_step integer
);
CREATE TABLE public.tallies (
    status text NOT NULL,
    bucket text NOT NULL,
    jobs bigint NOT NULL,
    seconds double precision NOT NULL
);
CREATE TABLE public.workers (
    id text NOT NULL,
    machine text NOT NULL,
    pid integer NOT NULL,
    alive_until timestamp with time zone NOT NULL
);
ALTER TABLE ONLY public.jobs ALTER COLUMN number SET DEFAULT nextval('public.jobs_number_seq'::regclass);
ALTER TABLE ONLY public.schedules ALTER COLUMN id SET DEFAULT nextval('public.schedules_id_seq'::regclass);
ALTER TABLE ONLY public.studies ALTER COLUMN number SET DEFAULT nextval('public.studies_number_seq'::regclass);
INSERT INTO dbos.application_versions VALUES ('1b8888ae-8735-4bd5-817d-224aecbfa99c', '1', 1798091805111, 1798091805111, 'lotstream');
INSERT INTO dbos.dbos_migrations VALUES (142);
INSERT INTO dbos.operation_outputs VALUES ('d9d5a790-7792-43d6-86ff-4f4a83d1cd46.f9d3d91b', 1, 'advance', 'gAROLg==', NULL, NULL, 1798091807325, 1798091808626, 'py_pickle', 'lotstream', 1798091808765);
INSERT INTO dbos.operation_outputs VALUES ('4cd903b1-c3cc-492c-b855-fe4b4bc34c51.5f8836ee', 1, 'advance', 'gAROLg==', NULL, NULL, 1798091809889, 1798091811314, 'py_pickle', 'lotstream', 1798091811322);
INSERT INTO dbos.operation_outputs VALUES ('7c5bca08-3ec9-47a8-a263-5890db46e790.475880b1', 1, 'advance', 'gAROLg==', NULL, NULL, 1798091811833, 1798091812537, 'py_pickle', 'lotstream', 1798091812540);
INSERT INTO dbos.operation_outputs VALUES ('7c5bca08-3ec9-47a8-a263-5890db46e790.bf478821', 1, 'advance', 'gAROLg==', NULL, NULL, 1798091812883, 1798091813733, 'py_pickle', 'lotstream', 1798091813738);
INSERT INTO dbos.operation_outputs VALUES ('4cd903b1-c3cc-492c-b855-fe4b4bc34c51.c0b2374e', 1, 'advance', 'gAROLg==', NULL, NULL, 1798091813997, 1798091814764, 'py_pickle', 'lotstream', 1798091814778);
INSERT INTO dbos.operation_outputs VALUES ('dd2e8f92-d8e4-4167-beb6-ef92f858c5c7.f10564b5', 1, 'advance', 'gAROLg==', NULL, NULL, 1798091815181, 1798091823297, 'py_pickle', 'lotstream', 1798091823298);
INSERT INTO dbos.operation_outputs VALUES ('99f2a33b-eb2c-4c0e-9e86-4d131794ef5f.3fde5466', 1, 'advance', 'gAROLg==', NULL, NULL, 1798091823721, 1798091827652, 'py_pickle', 'lotstream', 1798091827657);
INSERT INTO dbos.queues VALUES ('a5d5d57c-af77-4442-868c-b61fb86b875b', 'jobs', NULL, 1, NULL, NULL, true, false, 0.1, 1798091790065, 1798091790307, 'lotstream', NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_input VALUES ('d9d5a790-7792-43d6-86ff-4f4a83d1cd46.f9d3d91b', '{"namedArgs":{},"positionalArgs":["d9d5a790-7792-43d6-86ff-4f4a83d1cd46"]}', 1798091806873);
INSERT INTO dbos.workflow_input VALUES ('4cd903b1-c3cc-492c-b855-fe4b4bc34c51.5f8836ee', '{"namedArgs":{},"positionalArgs":["4cd903b1-c3cc-492c-b855-fe4b4bc34c51"]}', 1798091809153);
INSERT INTO dbos.workflow_input VALUES ('7c5bca08-3ec9-47a8-a263-5890db46e790.475880b1', '{"namedArgs":{},"positionalArgs":["7c5bca08-3ec9-47a8-a263-5890db46e790"]}', 1798091809213);
INSERT INTO dbos.workflow_input VALUES ('7c5bca08-3ec9-47a8-a263-5890db46e790.bf478821', '{"namedArgs":{},"positionalArgs":["7c5bca08-3ec9-47a8-a263-5890db46e790"]}', 1798091812436);
INSERT INTO dbos.workflow_input VALUES ('4cd903b1-c3cc-492c-b855-fe4b4bc34c51.c0b2374e', '{"namedArgs":{},"positionalArgs":["4cd903b1-c3cc-492c-b855-fe4b4bc34c51"]}', 1798091812503);
INSERT INTO dbos.workflow_input VALUES ('dd2e8f92-d8e4-4167-beb6-ef92f858c5c7.f10564b5', '{"namedArgs":{},"positionalArgs":["dd2e8f92-d8e4-4167-beb6-ef92f858c5c7"]}', 1798091814937);
INSERT INTO dbos.workflow_input VALUES ('99f2a33b-eb2c-4c0e-9e86-4d131794ef5f.3fde5466', '{"namedArgs":{},"positionalArgs":["99f2a33b-eb2c-4c0e-9e86-4d131794ef5f"]}', 1798091823427);
INSERT INTO dbos.workflow_input VALUES ('c808563e-bcee-479e-8dae-eab281c6a277.9618cea0', '{"namedArgs":{},"positionalArgs":["c808563e-bcee-479e-8dae-eab281c6a277"]}', 1798091827686);
INSERT INTO dbos.workflow_input VALUES ('ea941fae-5807-4d6d-9ea7-2e67fd25455a.1dd46cb6', '{"namedArgs":{},"positionalArgs":["ea941fae-5807-4d6d-9ea7-2e67fd25455a"]}', 1798091828374);
INSERT INTO dbos.workflow_input VALUES ('00b1d759-a4a9-435d-a0ff-f1b3d5a92069.71a39f90', '{"namedArgs":{},"positionalArgs":["00b1d759-a4a9-435d-a0ff-f1b3d5a92069"]}', 1798091828411);
INSERT INTO dbos.workflow_output VALUES ('d9d5a790-7792-43d6-86ff-4f4a83d1cd46.f9d3d91b', 'null', NULL, 1798091809027);
INSERT INTO dbos.workflow_output VALUES ('4cd903b1-c3cc-492c-b855-fe4b4bc34c51.5f8836ee', 'null', NULL, 1798091811350);
INSERT INTO dbos.workflow_output VALUES ('7c5bca08-3ec9-47a8-a263-5890db46e790.475880b1', 'null', NULL, 1798091812566);
INSERT INTO dbos.workflow_output VALUES ('7c5bca08-3ec9-47a8-a263-5890db46e790.bf478821', 'null', NULL, 1798091813772);
INSERT INTO dbos.workflow_output VALUES ('4cd903b1-c3cc-492c-b855-fe4b4bc34c51.c0b2374e', 'null', NULL, 1798091814794);
INSERT INTO dbos.workflow_output VALUES ('dd2e8f92-d8e4-4167-beb6-ef92f858c5c7.f10564b5', 'null', NULL, 1798091823318);
INSERT INTO dbos.workflow_output VALUES ('99f2a33b-eb2c-4c0e-9e86-4d131794ef5f.3fde5466', 'null', NULL, 1798091827669);
INSERT INTO dbos.workflow_status VALUES ('d9d5a790-7792-43d6-86ff-4f4a83d1cd46.f9d3d91b', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, 'host-20434-7342a6b7', 1798091806862, 1798091809027, '1', NULL, NULL, NULL, 1, 'jobs', NULL, NULL, NULL, 1798091807108, NULL, 5, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798091809027, 'null', NULL, NULL, false, 'lotstream', 'bc5e3ba6-f0de-4b00-981e-88ac0de4dd36', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('4cd903b1-c3cc-492c-b855-fe4b4bc34c51.5f8836ee', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, 'host-20434-7342a6b7', 1798091809145, 1798091811350, '1', NULL, NULL, NULL, 1, 'jobs', NULL, NULL, NULL, 1798091809529, NULL, 5, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798091811350, 'null', NULL, NULL, false, 'lotstream', '466343f8-7686-4dff-a3db-d005daba0483', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('7c5bca08-3ec9-47a8-a263-5890db46e790.475880b1', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, 'host-20434-7342a6b7', 1798091809197, 1798091812566, '1', NULL, NULL, NULL, 1, 'jobs', NULL, NULL, NULL, 1798091811611, NULL, 5, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798091812566, 'null', NULL, NULL, false, 'lotstream', 'e96ad9b8-4749-4305-8017-b15e62675c63', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('7c5bca08-3ec9-47a8-a263-5890db46e790.bf478821', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, 'host-20434-7342a6b7', 1798091812423, 1798091813772, '1', NULL, NULL, NULL, 1, 'jobs', NULL, NULL, NULL, 1798091812744, NULL, 0, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798091813772, 'null', NULL, NULL, false, 'lotstream', '61fbac1e-4f2d-45a9-905c-5ef7b76647dc', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('4cd903b1-c3cc-492c-b855-fe4b4bc34c51.c0b2374e', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, 'host-20434-7342a6b7', 1798091812501, 1798091814794, '1', NULL, NULL, NULL, 1, 'jobs', NULL, NULL, NULL, 1798091813849, NULL, 0, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798091814794, 'null', NULL, NULL, false, 'lotstream', '79a922ee-6b20-40fb-bdfe-bc6bd6873dbe', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('dd2e8f92-d8e4-4167-beb6-ef92f858c5c7.f10564b5', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, 'host-20434-7342a6b7', 1798091814928, 1798091823318, '1', NULL, NULL, NULL, 1, 'jobs', NULL, NULL, NULL, 1798091815070, NULL, 5, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798091823318, 'null', NULL, NULL, false, 'lotstream', '022f6b22-06ba-42fb-a003-7fc3fe009087', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('99f2a33b-eb2c-4c0e-9e86-4d131794ef5f.3fde5466', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, 'host-20434-7342a6b7', 1798091823426, 1798091827669, '1', NULL, NULL, NULL, 1, 'jobs', NULL, NULL, NULL, 1798091823567, NULL, 5, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798091827669, 'null', NULL, NULL, false, 'lotstream', '00ef7d65-5c10-4868-966e-6f895a7b420a', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('c808563e-bcee-479e-8dae-eab281c6a277.9618cea0', 'PENDING', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, 'host-20434-7342a6b7', 1798091827685, 1798091827748, '1', NULL, NULL, NULL, 1, 'jobs', NULL, NULL, NULL, 1798091827748, NULL, 5, NULL, NULL, '3bdf79d1-0623-403b-86c7-9a2f64211f9c', NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'lotstream', '5ccfd19c-0daf-4a3e-af92-b107a4371319', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('ea941fae-5807-4d6d-9ea7-2e67fd25455a.1dd46cb6', 'ENQUEUED', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798091828372, 1798091828372, '1', NULL, NULL, NULL, 0, 'jobs', NULL, NULL, NULL, NULL, NULL, 5, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'lotstream', '3085db6d-e675-43b2-abe9-1cc81a1e2344', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('00b1d759-a4a9-435d-a0ff-f1b3d5a92069.71a39f90', 'ENQUEUED', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798091828409, 1798091828409, '1', NULL, NULL, NULL, 0, 'jobs', NULL, NULL, NULL, NULL, NULL, 5, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'lotstream', 'd06b280a-90e1-4b16-b1fb-120b504c7f9e', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.alembic_version VALUES ('0002');
INSERT INTO public.closed_spans VALUES (1, 1, 'Fräse', 2400000, 3000000, '2027-03-01 07:40:00+00', '2027-03-01 07:50:00+00');
INSERT INTO public.closed_spans VALUES (2, 1, 'Fräse', 2400000, 3000000, '2027-03-01 07:40:00+00', '2027-03-01 07:50:00+00');
INSERT INTO public.closed_spans VALUES (3, 1, 'Fräse', 2400000, 3000000, '2027-03-01 07:40:00+00', '2027-03-01 07:50:00+00');
INSERT INTO public.closed_spans VALUES (5, 1, 'press', 28800000, 52200000, '2027-01-04 17:00:00+00', '2027-01-04 23:30:00+00');
INSERT INTO public.drafts VALUES ('4cd903b1-c3cc-492c-b855-fe4b4bc34c51', '{"algorithm":"auto","seed":0,"threads":2,"seconds":0.2671733510001104,"evaluations":1,"stop_reason":"optimal","lower_bound":30.0,"history":[{"seconds":0.20416803699981756,"evaluations":1,"objective":29.999999999999996}],"ga1_history":[],"ga2_history":[]}', 2, 1, 30, '\x504b03042d000000000000002100a4b19faaffffffffffffffff0a001400666f726d61742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028292c207d20202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0100000000000000504b03042d0000000000000021003e9a145effffffffffffffff0a001400636f756e74732e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0100000000000000504b03042d000000000000002100a09abe92ffffffffffffffff0b0014006d616368696e652e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000504b03042d000000000000002100a09abe92ffffffffffffffff0f00140073657475705f73746172742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000504b03042d000000000000002100b044fdfbffffffffffffffff0e00140073657475705f74696d652e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a40771b0000000000504b03042d000000000000002100b044fdfbffffffffffffffff0900140073746172742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a40771b0000000000504b03042d000000000000002100d5fb75b0ffffffffffffffff07001400656e642e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a4016400000000000504b03042d000000000000002100b044fdfbffffffffffffffff0d00140073657475705f656e642e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a40771b0000000000504b03042d000000000000002100dd9d9bd0ffffffffffffffff0900140073697a65732e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0200000000000000504b03042d000000000000002100a09abe92ffffffffffffffff0b001400706f7274696f6e2e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000504b01022d032d000000000000002100a4b19faa88000000880000000a0000000000000000000000800100000000666f726d61742e6e7079504b01022d032d0000000000000021003e9a145e88000000880000000a00000000000000000000008001c4000000636f756e74732e6e7079504b01022d032d000000000000002100a09abe9288000000880000000b00000000000000000000008001880100006d616368696e652e6e7079504b01022d032d000000000000002100a09abe9288000000880000000f000000000000000000000080014d02000073657475705f73746172742e6e7079504b01022d032d000000000000002100b044fdfb88000000880000000e000000000000000000000080011603000073657475705f74696d652e6e7079504b01022d032d000000000000002100b044fdfb88000000880000000900000000000000000000008001de03000073746172742e6e7079504b01022d032d000000000000002100d5fb75b088000000880000000700000000000000000000008001a1040000656e642e6e7079504b01022d032d000000000000002100b044fdfb88000000880000000d000000000000000000000080016205000073657475705f656e642e6e7079504b01022d032d000000000000002100dd9d9bd0880000008800000009000000000000000000000080012906000073697a65732e6e7079504b01022d032d000000000000002100a09abe9288000000880000000b00000000000000000000008001ec060000706f7274696f6e2e6e7079504b0506000000000a000a0039020000b10700000000');
INSERT INTO public.drafts VALUES ('7c5bca08-3ec9-47a8-a263-5890db46e790', '{"algorithm":"auto","seed":0,"threads":2,"seconds":0.0744769279999673,"evaluations":1,"stop_reason":"optimal","lower_bound":30.0,"history":[{"seconds":0.06328278399996634,"evaluations":1,"objective":29.999999999999996}],"ga1_history":[],"ga2_history":[]}', 1, 1, 30, '\x504b03042d000000000000002100a4b19faaffffffffffffffff0a001400666f726d61742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028292c207d20202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0100000000000000504b03042d0000000000000021003e9a145effffffffffffffff0a001400636f756e74732e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0100000000000000504b03042d000000000000002100a09abe92ffffffffffffffff0b0014006d616368696e652e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000504b03042d000000000000002100a09abe92ffffffffffffffff0f00140073657475705f73746172742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000504b03042d000000000000002100b044fdfbffffffffffffffff0e00140073657475705f74696d652e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a40771b0000000000504b03042d000000000000002100b044fdfbffffffffffffffff0900140073746172742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a40771b0000000000504b03042d000000000000002100d5fb75b0ffffffffffffffff07001400656e642e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a4016400000000000504b03042d000000000000002100b044fdfbffffffffffffffff0d00140073657475705f656e642e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a40771b0000000000504b03042d000000000000002100dd9d9bd0ffffffffffffffff0900140073697a65732e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0200000000000000504b03042d000000000000002100a09abe92ffffffffffffffff0b001400706f7274696f6e2e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000504b01022d032d000000000000002100a4b19faa88000000880000000a0000000000000000000000800100000000666f726d61742e6e7079504b01022d032d0000000000000021003e9a145e88000000880000000a00000000000000000000008001c4000000636f756e74732e6e7079504b01022d032d000000000000002100a09abe9288000000880000000b00000000000000000000008001880100006d616368696e652e6e7079504b01022d032d000000000000002100a09abe9288000000880000000f000000000000000000000080014d02000073657475705f73746172742e6e7079504b01022d032d000000000000002100b044fdfb88000000880000000e000000000000000000000080011603000073657475705f74696d652e6e7079504b01022d032d000000000000002100b044fdfb88000000880000000900000000000000000000008001de03000073746172742e6e7079504b01022d032d000000000000002100d5fb75b088000000880000000700000000000000000000008001a1040000656e642e6e7079504b01022d032d000000000000002100b044fdfb88000000880000000d000000000000000000000080016205000073657475705f656e642e6e7079504b01022d032d000000000000002100dd9d9bd0880000008800000009000000000000000000000080012906000073697a65732e6e7079504b01022d032d000000000000002100a09abe9288000000880000000b00000000000000000000008001ec060000706f7274696f6e2e6e7079504b0506000000000a000a0039020000b10700000000');
INSERT INTO public.drafts VALUES ('c808563e-bcee-479e-8dae-eab281c6a277', '{"algorithm":"auto","seed":0,"threads":1,"seconds":0.8414438679997147,"evaluations":52467,"stop_reason":"cancelled","lower_bound":46412.0,"history":[{"seconds":0.04510178600003201,"evaluations":1,"objective":457553.0},{"seconds":0.19804810999994515,"evaluations":4472,"objective":289504.0},{"seconds":0.35270325800001956,"evaluations":17471,"objective":257235.0},{"seconds":0.5058113149998462,"evaluations":32160,"objective":254117.0},{"seconds":0.6819235849998222,"evaluations":39610,"objective":252705.0},{"seconds":0.8182429859998592,"evaluations":52467,"objective":252357.0},{"seconds":0.8414283289998821,"evaluations":52467,"objective":243723.0}],"ga1_history":[],"ga2_history":[]}', 2, 210, 243723, '\x504b03042d000000000000002100a4b19faaffffffffffffffff0a001400666f726d61742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028292c207d20202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0100000000000000504b03042d0000000000000021003278ce7cffffffffffffffff0a001400636f756e74732e6e707901001000e000000000000000e000000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a202831322c292c207d20202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a030000000000000002000000000000000300000000000000030000000000000003000000000000000300000000000000030000000000000003000000000000000300000000000000030000000000000003000000000000000300000000000000504b03042d000000000000002100de87155bffffffffffffffff0b0014006d616368696e652e6e70790100100010070000000000001007000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a20283231302c292c207d202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a010000000000000004000000000000000500000000000000030000000000000000000000000000000200000000000000010000000000000004000000000000000500000000000000030000000000000000000000000000000200000000000000010000000000000004000000000000000500000000000000030000000000000000000000000000000200000000000000040000000000000000000000000000000200000000000000010000000000000003000000000000000500000000000000040000000000000000000000000000000200000000000000010000000000000003000000000000000500000000000000050000000000000000000000000000000300000000000000010000000000000004000000000000000200000000000000050000000000000000000000000000000300000000000000010000000000000004000000000000000200000000000000050000000000000000000000000000000300000000000000010000000000000004000000000000000200000000000000040000000000000003000000000000000000000000000000010000000000000002000000000000000500000000000000040000000000000003000000000000000000000000000000010000000000000002000000000000000500000000000000040000000000000003000000000000000000000000000000010000000000000002000000000000000500000000000000020000000000000004000000000000000100000000000000030000000000000000000000000000000500000000000000020000000000000004000000000000000100000000000000030000000000000000000000000000000500000000000000020000000000000004000000000000000100000000000000030000000000000000000000000000000500000000000000050000000000000004000000000000000300000000000000020000000000000001000000000000000000000000000000050000000000000004000000000000000300000000000000020000000000000001000000000000000000000000000000050000000000000004000000000000000300000000000000020000000000000001000000000000000000000000000000030000000000000004000000000000000200000000000000000000000000000005000000000000000100000000000000030000000000000004000000000000000200000000000000000000000000000005000000000000000100000000000000030000000000000004000000000000000200000000000000000000000000000005000000000000000100000000000000000000000000000004000000000000000500000000000000030000000000000002000000000000000100000000000000000000000000000004000000000000000500000000000000030000000000000002000000000000000100000000000000000000000000000004000000000000000500000000000000030000000000000002000000000000000100000000000000010000000000000000000000000000000300000000000000040000000000000002000000000000000500000000000000010000000000000000000000000000000300000000000000040000000000000002000000000000000500000000000000010000000000000000000000000000000300000000000000040000000000000002000000000000000500000000000000010000000000000000000000000000000300000000000000040000000000000002000000000000000500000000000000010000000000000000000000000000000300000000000000040000000000000002000000000000000500000000000000010000000000000000000000000000000300000000000000040000000000000002000000000000000500000000000000010000000000000002000000000000000400000000000000000000000000000005000000000000000300000000000000010000000000000002000000000000000400000000000000000000000000000005000000000000000300000000000000010000000000000002000000000000000400000000000000000000000000000005000000000000000300000000000000040000000000000000000000000000000300000000000000020000000000000005000000000000000100000000000000040000000000000000000000000000000300000000000000020000000000000005000000000000000100000000000000040000000000000000000000000000000300000000000000020000000000000005000000000000000100000000000000504b03042d0000000000000021008f22be62ffffffffffffffff0f00140073657475705f73746172742e6e70790100100010070000000000001007000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a20283231302c292c207d202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a800439060000000000bab86e0000000080b97ac30000000080d8eed500000000803bf8f0000000000058c2f30000000000f1e00f00000000800416740000000000ec46cc0000000000c596df0000000000129ef40000000080a21ff90000000000869b1a00000000004f73790000000080d8eed500000000005a51ea00000000800bd6f70000000000ed7cfe000000008099d07e00000000800ebeb200000000009f3fb70000000080de9bb90000000080e57ecf0000000000c596df000000000007c08300000000009f3fb70000000000fb65bc0000000000578cc10000000000dfb6d200000000804a17e100000000809081040000000000236f6d0000000000b27c9400000000807e57c70000000000536ed40000000000394ee100000000002c040c0000000000094f7a000000008019bfb500000000000d4ad50000000080e160e20000000000ce08ec000000000014730f0000000000d92c810000000080a1e9c60000000000dd27dc0000000080b13ee900000000002a2ff10000000080463f180000000000bda029000000000017383800000000006f40500000000000f9f95700000000002e7070000000008065b32a0000000000dc143c000000000036ac4a0000000080ac0d5c00000000807a5c6c00000000004de4820000000000dc143c000000008052764d0000000080ac0d5c0000000000236f6d000000008053ac7f0000000080c3459400000000000000000000000080a6830a00000000001b56250000000080a10c59000000000056568f00000000003aa7a500000000809b82070000000000a0bb0d000000000045cb3a0000000000dfd96400000000808693a100000000803ee0ab0000000080605f0b000000000037050f00000000002bab470000000000d2496b00000000803ee0ab00000000800ebeb200000000000000000000000000badb000000000000d94f130000000000cdf54b0000000000ff83a9000000000067be51010000008062ee010000000080b31304000000000007e3150000000080c62d4f000000000050a9ab00000000808388540100000080d6a5030000000080555e08000000000012e41800000000806878530000000000a1cead00000000806bf75701000000000000000000000000f1e00f0000000000420612000000008067422100000000805ab2270000000080dff47d0000000000f36f060000000080ea181300000000808c6317000000000003c52800000000008d7e3000000000007b77850000000000e6df0c000000008018ac150000000080e8891c00000000008d7e300000000000173838000000000005318d0000000000000000000000008052764d0000000080e73058000000000074946f00000000802cfc9200000000807d219500000000803dcd0b000000000090435900000000007623660000000000b829780000000000263496000000000019a49c000000008023ad1800000000007623660000000000bab86e0000000000d92c81000000000054c7980000000000a35da40000000000c596df0000000080249d26010000008050a1320100000080d8cb430100000080c03a47010000008004d04f0100000080811cf00000000000f9b333010000000081de440100000000fc785c01000000007b31610100000080b8fe6c0100000000bd5a050100000080b539440100000000fc785c0100000000d5c86f01000000009aa5730100000080864d7d0100000000ad28750000000000c19b840000000080bad387000000000028c38c00000000801ddda20000000080e99cbc000000008083ce78000000000063e688000000000028c38c000000000084e9910000000000b95faa0000000080f49dbf0000000080b1617b00000000805c1e8c0000000000ed9f900000000000e00f970000000000accfb00000000000578cc10000000000000000000000008044b02100000000003c369c0000000000fb65bc000000000016bce10000000000ef0bf50000000080f93703000000000075ed3300000000801b4eac0000000080cdedd20000000080971ef600000000000e800701000000005c260500000000008960430000000000cdd2b90000000080a63de600000000000e80070100000080fa271101000000806855c10000000000050efb00000000004585160100000080e0071e01000000007189220100000000878b28010000008096e8c300000000005fa5090100000000891a1f0100000000cdaf27010000000029d62c01000000805ba23501000000800aa0c500000000007318190100000000cdaf27010000008068322f0100000000f9b3330100000080fb5d4301000000504b03042d0000000000000021009a84674dffffffffffffffff0e00140073657475705f74696d652e6e70790100100010070000000000001007000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a20283231302c292c207d202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a80a812010000000080a812010000000080a812010000000080a812010000000080a812010000000080a812010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000080a812010000000080a8120100000000000000000000000080a812010000000080a812010000000080a812010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000080a8120100000000000000000000000080a812010000000080a812010000000080a812010000000080a812010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000080a812010000000080a812010000000080a812010000000080a812010000000080a812010000000080a812010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000080a812010000000080a8120100000000000000000000000080a812010000000080a812010000000080a812010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000080a812010000000080a812010000000080a812010000000080a812010000000080a812010000000080a812010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000080a812010000000080a812010000000080a812010000000080a812010000000080a812010000000080a812010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000080a812010000000080a812010000000080a812010000000080a812010000000080a812010000000080a812010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000080a812010000000080a812010000000080a812010000000080a812010000000080a812010000000080a812010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000080a812010000000080a812010000000080a8120100000000000000000000000080a812010000000080a812010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000080a812010000000080a812010000000080a812010000000080a812010000000080a812010000000080a812010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000080a812010000000080a812010000000080a812010000000080a812010000000080a812010000000080a8120100000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000504b03042d0000000000000021007ad8eeadffffffffffffffff0900140073746172742e6e70790100100010070000000000001007000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a20283231302c292c207d202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a00ad4b07000000008062cb6f0000000000628dc400000000008101d70000000000e40af2000000008000d5f40000000000f1e00f00000000800416740000000000ec46cc0000000000c596df0000000000129ef40000000080a21ff90000000000869b1a00000000004f73790000000080d8eed500000000005a51ea00000000800bd6f70000000000ed7cfe000000000042e37f0000000000b7d0b300000000009f3fb7000000000087aeba00000000008e91d000000000806da9e0000000000007c08300000000009f3fb70000000000fb65bc0000000000578cc10000000000dfb6d200000000804a17e100000000003994050000000000236f6d00000000805a8f950000000000276ac80000000080fb80d50000000080e160e200000000002c040c0000000000094f7a000000008019bfb500000000000d4ad50000000080e160e20000000000ce08ec000000000014730f0000000000d92c810000000080a1e9c60000000000dd27dc0000000080b13ee900000000002a2ff10000000000ef5119000000008065b32a0000000080bf4a3900000000801753510000000080a10c590000000080d68271000000008065b32a0000000000dc143c000000000036ac4a0000000080ac0d5c00000000807a5c6c00000000004de4820000000000dc143c000000008052764d0000000080ac0d5c0000000000236f6d000000008053ac7f0000000080c345940000000080a8120100000000004f960b00000000001b562500000000004a1f5a0000000080fe68900000000080e2b9a600000000809b82070000000000a0bb0d000000000045cb3a0000000000dfd96400000000808693a100000000803ee0ab0000000080605f0b000000000037050f00000000002bab470000000000d2496b00000000803ee0ab00000000800ebeb20000000080a81201000000008062ee010000000080816214000000008075084d0000000080a796aa00000000800fd152010000008062ee010000000080b31304000000000007e3150000000080c62d4f000000000050a9ab00000000808388540100000080d6a5030000000080555e08000000000012e41800000000806878530000000000a1cead00000000806bf7570100000080a81201000000008099f3100000000080ea18130000000000105522000000000003c528000000000088077f0000000000f36f060000000080ea181300000000808c6317000000000003c52800000000008d7e3000000000007b77850000000000e6df0c000000008018ac150000000080e8891c00000000008d7e300000000000173838000000000005318d0000000080a812010000000000fb884e000000000090435900000000801ca7700000000000d50e94000000000026349600000000803dcd0b000000000090435900000000007623660000000000b829780000000000263496000000000019a49c000000008023ad1800000000007623660000000000bab86e0000000000d92c81000000000054c7980000000000a35da400000000806da9e00000000000cdaf270100000000f9b333010000000081de440100000000694d480100000000ade2500100000080811cf00000000000f9b333010000000081de440100000000fc785c01000000007b31610100000080b8fe6c0100000000bd5a050100000080b539440100000000fc785c0100000000d5c86f01000000009aa5730100000080864d7d0100000080553b76000000008069ae85000000000063e688000000000028c38c0000000000c6efa3000000000092afbd000000008083ce78000000000063e688000000000028c38c000000000084e9910000000000b95faa0000000080f49dbf0000000080b1617b00000000805c1e8c0000000000ed9f900000000000e00f970000000000accfb00000000000578cc10000000080a812010000000000edc2220000000080e4489d0000000080a378bd0000000080becee20000000080971ef60000000080f93703000000000075ed3300000000801b4eac0000000080cdedd20000000080971ef600000000000e800701000000005c260500000000008960430000000000cdd2b90000000080a63de600000000000e80070100000080fa271101000000001168c20000000080ad20fc0000000080ed97170100000000891a1f0100000080199c2301000000802f9e29010000008096e8c300000000005fa5090100000000891a1f0100000000cdaf27010000000029d62c01000000805ba23501000000800aa0c500000000007318190100000000cdaf27010000008068322f0100000000f9b3330100000080fb5d4301000000504b03042d0000000000000021000b36f585ffffffffffffffff07001400656e642e6e70790100100010070000000000001007000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a20283231302c292c207d202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a00f1e00f00000000800416740000000000ec46cc0000000000c596df0000000000129ef40000000080a21ff90000000000869b1a00000000004f73790000000080d8eed500000000005a51ea00000000800bd6f70000000000ed7cfe00000000001b5625000000008099d07e0000000000c596df0000000000ef0bf50000000000050efb000000008037da03010000000007c08300000000009f3fb7000000000087aeba00000000004c8bbe0000000000dfb6d200000000804a17e100000000802e8b890000000000fb65bc0000000000578cc100000000807e57c70000000080d8eed5000000000016bce100000000002c040c0000000000094f7a000000008019bfb500000000000d4ad50000000080e160e20000000000ce08ec000000000014730f0000000000d92c810000000080a1e9c60000000000dd27dc0000000080b13ee900000000002a2ff10000000000882a110000000000c19b840000000080e57ecf0000000000c596df000000008099adec000000000058c2f3000000008065b32a0000000080b44936000000000036ac4a0000000080a10c5900000000807a5c6c00000000004de4820000000000dc143c00000000002bab470000000080ac0d5c000000008036c763000000008053ac7f0000000080c34594000000008052764d0000000080a10c590000000000236f6d0000000000ad287500000000802cfc9200000000003aa7a500000000809b82070000000000a0bb0d000000000045cb3a0000000000dfd96400000000808693a100000000808404ab0000000080605f0b000000000037050f00000000002bab470000000000d2496b00000000803ee0ab00000000806c73ae00000000808ef20d0000000000f1e00f00000000006f4050000000000074946f00000000800ebeb200000000808275b4000000008062ee010000000080b31304000000000007e3150000000080c62d4f000000000050a9ab00000000808388540100000080d6a5030000000080555e08000000000012e41800000000806878530000000000a1cead00000000806bf75701000000809081040000000080a6830a000000008097641a0000000080b99d55000000008049e1ae0000000080dfae590100000000f36f060000000080ea181300000000808c6317000000000003c5280000000080fcfc2b00000000007b77850000000000e6df0c000000008018ac150000000080e8891c00000000008d7e300000000000525b34000000000005318d0000000000d94f130000000080463f18000000008044b02100000000001738380000000000dc143c00000000008fea9400000000803dcd0b00000000009043590000000000e1685b0000000000b829780000000000263496000000000019a49c000000008023ad1800000000007623660000000000a4b6680000000000d92c81000000000054c7980000000000a35da400000000806742210000000000bab86e00000000002e70700000000000ef2e870000000000c87e9a0000000000ff83a90000000080811cf00000000000f9b333010000000081de440100000000694d480100000000ade25001000000009551540100000000bd5a050100000080b539440100000000fc785c01000000007b31610100000080b8fe6c010000008037b771010000008033bc16010000000067be510100000000d5c86f01000000009aa5730100000080864d7d01000000804b2a81010000008083ce78000000000063e688000000000028c38c000000000084e9910000000000b95faa0000000080f49dbf0000000080b1617b00000000805c1e8c0000000000ed9f900000000000e00f970000000000accfb00000000000578cc10000000080dff47d000000000056568f0000000000b27c9400000000003c369c00000000009f3fb70000000080b97ac30000000080f93703000000000075ed3300000000801b4eac0000000080cdedd20000000080971ef600000000802cd90001000000005c260500000000008960430000000000cdd2b90000000080a63de600000000000e80070100000080fa271101000000800439060000000000cdf54b00000000806855c100000000803bf8f00000000080fa27110100000000458516010000008096e8c300000000005fa5090100000000891a1f0100000080199c2301000000802f9e2901000000805ba23501000000800aa0c500000000007318190100000000cdaf27010000000029d62c0100000000f9b3330100000080fb5d4301000000009020c70000000080249d26010000008068322f0100000000f9b33301000000000fb639010000008027624f01000000504b03042d0000000000000021007ad8eeadffffffffffffffff0d00140073657475705f656e642e6e70790100100010070000000000001007000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a20283231302c292c207d202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a00ad4b07000000008062cb6f0000000000628dc400000000008101d70000000000e40af2000000008000d5f40000000000f1e00f00000000800416740000000000ec46cc0000000000c596df0000000000129ef40000000080a21ff90000000000869b1a00000000004f73790000000080d8eed500000000005a51ea00000000800bd6f70000000000ed7cfe000000000042e37f0000000000b7d0b300000000009f3fb7000000000087aeba00000000008e91d000000000806da9e0000000000007c08300000000009f3fb70000000000fb65bc0000000000578cc10000000000dfb6d200000000804a17e100000000003994050000000000236f6d00000000805a8f950000000000276ac80000000080fb80d50000000080e160e200000000002c040c0000000000094f7a000000008019bfb500000000000d4ad50000000080e160e20000000000ce08ec000000000014730f0000000000d92c810000000080a1e9c60000000000dd27dc0000000080b13ee900000000002a2ff10000000000ef5119000000008065b32a0000000080bf4a3900000000801753510000000080a10c590000000080d68271000000008065b32a0000000000dc143c000000000036ac4a0000000080ac0d5c00000000807a5c6c00000000004de4820000000000dc143c000000008052764d0000000080ac0d5c0000000000236f6d000000008053ac7f0000000080c345940000000080a8120100000000004f960b00000000001b562500000000004a1f5a0000000080fe68900000000080e2b9a600000000809b82070000000000a0bb0d000000000045cb3a0000000000dfd96400000000808693a100000000803ee0ab0000000080605f0b000000000037050f00000000002bab470000000000d2496b00000000803ee0ab00000000800ebeb20000000080a81201000000008062ee010000000080816214000000008075084d0000000080a796aa00000000800fd152010000008062ee010000000080b31304000000000007e3150000000080c62d4f000000000050a9ab00000000808388540100000080d6a5030000000080555e08000000000012e41800000000806878530000000000a1cead00000000806bf7570100000080a81201000000008099f3100000000080ea18130000000000105522000000000003c528000000000088077f0000000000f36f060000000080ea181300000000808c6317000000000003c52800000000008d7e3000000000007b77850000000000e6df0c000000008018ac150000000080e8891c00000000008d7e300000000000173838000000000005318d0000000080a812010000000000fb884e000000000090435900000000801ca7700000000000d50e94000000000026349600000000803dcd0b000000000090435900000000007623660000000000b829780000000000263496000000000019a49c000000008023ad1800000000007623660000000000bab86e0000000000d92c81000000000054c7980000000000a35da400000000806da9e00000000000cdaf270100000000f9b333010000000081de440100000000694d480100000000ade2500100000080811cf00000000000f9b333010000000081de440100000000fc785c01000000007b31610100000080b8fe6c0100000000bd5a050100000080b539440100000000fc785c0100000000d5c86f01000000009aa5730100000080864d7d0100000080553b76000000008069ae85000000000063e688000000000028c38c0000000000c6efa3000000000092afbd000000008083ce78000000000063e688000000000028c38c000000000084e9910000000000b95faa0000000080f49dbf0000000080b1617b00000000805c1e8c0000000000ed9f900000000000e00f970000000000accfb00000000000578cc10000000080a812010000000000edc2220000000080e4489d0000000080a378bd0000000080becee20000000080971ef60000000080f93703000000000075ed3300000000801b4eac0000000080cdedd20000000080971ef600000000000e800701000000005c260500000000008960430000000000cdd2b90000000080a63de600000000000e80070100000080fa271101000000001168c20000000080ad20fc0000000080ed97170100000000891a1f0100000080199c2301000000802f9e29010000008096e8c300000000005fa5090100000000891a1f0100000000cdaf27010000000029d62c01000000805ba23501000000800aa0c500000000007318190100000000cdaf27010000008068322f0100000000f9b3330100000080fb5d4301000000504b03042d00000000000000210090ca623effffffffffffffff0900140073697a65732e6e70790100100098010000000000009801000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a202833352c292c207d20202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a040000000000000005000000000000000500000000000000020000000000000003000000000000000f00000000000000080000000000000004000000000000000900000000000000090000000000000009000000000000000a000000000000000600000000000000040000000000000001000000000000000200000000000000010000000000000005000000000000000600000000000000060000000000000005000000000000000600000000000000040000000000000008000000000000000b0000000000000009000000000000000300000000000000030000000000000003000000000000000a0000000000000009000000000000000500000000000000070000000000000008000000000000000700000000000000504b03042d0000000000000021002a12a989ffffffffffffffff0b001400706f7274696f6e2e6e70790100100098010000000000009801000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a202833352c292c207d20202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a00000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000504b01022d032d000000000000002100a4b19faa88000000880000000a0000000000000000000000800100000000666f726d61742e6e7079504b01022d032d0000000000000021003278ce7ce0000000e00000000a00000000000000000000008001c4000000636f756e74732e6e7079504b01022d032d000000000000002100de87155b10070000100700000b00000000000000000000008001e00100006d616368696e652e6e7079504b01022d032d0000000000000021008f22be6210070000100700000f000000000000000000000080012d09000073657475705f73746172742e6e7079504b01022d032d0000000000000021009a84674d10070000100700000e000000000000000000000080017e10000073657475705f74696d652e6e7079504b01022d032d0000000000000021007ad8eead10070000100700000900000000000000000000008001ce17000073746172742e6e7079504b01022d032d0000000000000021000b36f58510070000100700000700000000000000000000008001191f0000656e642e6e7079504b01022d032d0000000000000021007ad8eead10070000100700000d000000000000000000000080016226000073657475705f656e642e6e7079504b01022d032d00000000000000210090ca623e98010000980100000900000000000000000000008001b12d000073697a65732e6e7079504b01022d032d0000000000000021002a12a98998010000980100000b00000000000000000000008001842f0000706f7274696f6e2e6e7079504b0506000000000a000a0039020000593100000000');
INSERT INTO public.job_labels VALUES ('e3befb6366fa1681f5527b31233ab467', 5);
INSERT INTO public.job_labels VALUES ('3628384a18883057b2d3cab0e7738286', 5);
INSERT INTO public.job_labels VALUES ('3628384a18883057b2d3cab0e7738286', 8);
INSERT INTO public.jobs VALUES (1, 'd9d5a790-7792-43d6-86ff-4f4a83d1cd46', '', NULL, NULL, '904da6cad8308ecb4bdb74e0e06c9ead4bc4037541acd892fc90eb05b374d13c', 'succeeded', 'minute', '2027-03-01T08:00:00+01:00', NULL, NULL, NULL, NULL, NULL, NULL, '2026-12-24 05:56:46.816958+00', '2026-12-24 05:56:47.389376+00', '2026-12-24 05:56:48.333707+00', 5, 1, 0, true, true, false, 1, 30, '{"penalty": 1.0, "setup": 1.0, "makespan": 0.0}', '{}', '[{"code": "constant_objective", "pointer": "/weights", "detail": "No schedule changes the objective, so any valid plan is as good as another. Give the lots due dates and costs, or set weights.makespan to finish early."}]');
INSERT INTO public.jobs VALUES (5, '99f2a33b-eb2c-4c0e-9e86-4d131794ef5f', '', 'Monday', NULL, '043f51a2286b5300aaa50f0371f041d24657950bfe8d0d3922b57bf8e38adae7', 'succeeded', 'hour', '2027-01-04T10:00:00+01:00', NULL, NULL, NULL, NULL, NULL, NULL, '2026-12-24 05:57:03.400238+00', '2026-12-24 05:57:03.770062+00', '2026-12-24 05:57:07.579295+00', 5, 1, 0, true, true, false, 1, 6.6, '{"penalty": 1.0, "setup": 1.0, "makespan": 0.0}', '{"run": "7"}', '[{"code": "nothing_left", "pointer": "/lots/0", "detail": "Lot \"DONE\": all its units have passed the last step, so it is left out of the plan."}, {"code": "due_at_midnight", "pointer": "/lots/1/due_at", "detail": "Lot \"PART\": due_at \"2027-01-05T00:00\" is the midnight at which that day begins, so work on that day is late. If it is due on that day, write \"2027-01-05\"."}]');
INSERT INTO public.jobs VALUES (3, '7c5bca08-3ec9-47a8-a263-5890db46e790', '', NULL, NULL, 'b255306e294dd8ab8387480638fdcd8155d3b5912f3a30a2f9f268e037f73a2f', 'succeeded', 'minute', '2027-03-01T08:00:00+01:00', NULL, NULL, NULL, '7f6376da-ec67-43c2-8524-b85faaf533b7', NULL, NULL, '2026-12-24 05:56:49.09828+00', '2026-12-24 05:56:51.867175+00', '2026-12-24 05:56:53.598295+00', 5, 1, 0, false, true, false, 1, 30, '{"penalty": 1.0, "setup": 1.0, "makespan": 0.0}', '{}', '[{"code": "constant_objective", "pointer": "/weights", "detail": "No schedule changes the objective, so any valid plan is as good as another. Give the lots due dates and costs, or set weights.makespan to finish early."}]');
INSERT INTO public.jobs VALUES (2, '4cd903b1-c3cc-492c-b855-fe4b4bc34c51', '', NULL, NULL, 'b255306e294dd8ab8387480638fdcd8155d3b5912f3a30a2f9f268e037f73a2f', 'succeeded', 'minute', '2027-03-01T08:00:00+01:00', NULL, NULL, NULL, '7f6376da-ec67-43c2-8524-b85faaf533b7', NULL, NULL, '2026-12-24 05:56:49.09828+00', '2026-12-24 05:56:49.970492+00', '2026-12-24 05:56:54.654347+00', 5, 1, 0, true, true, false, 1, 30, '{"penalty": 1.0, "setup": 1.0, "makespan": 0.0}', '{}', '[{"code": "constant_objective", "pointer": "/weights", "detail": "No schedule changes the objective, so any valid plan is as good as another. Give the lots due dates and costs, or set weights.makespan to finish early."}]');
INSERT INTO public.jobs VALUES (6, 'c808563e-bcee-479e-8dae-eab281c6a277', '', NULL, NULL, '802866f1e54e7f891fb46f3dbff7d894250816d54d1f7e898f3e4d7ccfd12f1c', 'queued', 'hour', NULL, NULL, NULL, NULL, NULL, 'c808563e-bcee-479e-8dae-eab281c6a277.9618cea0', NULL, '2026-12-24 05:57:07.683622+00', '2026-12-24 05:57:07.842316+00', NULL, 5, 1, 0, true, false, false, 0.00039191511777769645, 243723, '{"penalty": 1.0, "setup": 1.0, "makespan": 0.0}', '{}', '[]');
INSERT INTO public.jobs VALUES (7, 'ea941fae-5807-4d6d-9ea7-2e67fd25455a', '', NULL, 'frozen', '904da6cad8308ecb4bdb74e0e06c9ead4bc4037541acd892fc90eb05b374d13c', 'queued', 'minute', '2027-03-01T08:00:00+01:00', NULL, NULL, NULL, NULL, 'ea941fae-5807-4d6d-9ea7-2e67fd25455a.1dd46cb6', NULL, '2026-12-24 05:57:08.369975+00', NULL, NULL, 5, 0, 0, true, false, false, 0, NULL, '{"penalty": 1.0, "setup": 1.0, "makespan": 0.0}', '{}', '[{"code": "constant_objective", "pointer": "/weights", "detail": "No schedule changes the objective, so any valid plan is as good as another. Give the lots due dates and costs, or set weights.makespan to finish early."}]');
INSERT INTO public.jobs VALUES (8, '00b1d759-a4a9-435d-a0ff-f1b3d5a92069', '', 'Monday', NULL, 'c99556877bdaaaa9866e21c9e385b90534611a2b3fea0c07d4e4337ed6370cd8', 'queued', 'hour', '2027-01-04T10:00:00+01:00', NULL, NULL, NULL, NULL, '00b1d759-a4a9-435d-a0ff-f1b3d5a92069.71a39f90', NULL, '2026-12-24 05:57:08.403197+00', NULL, NULL, 5, 0, 0, true, false, false, 0, NULL, '{"penalty": 1.0, "setup": 1.0, "makespan": 0.0}', '{}', '[{"code": "nothing_left", "pointer": "/lots/0", "detail": "Lot \"DONE\": all its units have passed the last step, so it is left out of the plan."}, {"code": "due_at_midnight", "pointer": "/lots/1/due_at", "detail": "Lot \"PART\": due_at \"2027-01-05T00:00\" is the midnight at which that day begins, so work on that day is late. If it is due on that day, write \"2027-01-05\"."}]');
INSERT INTO public.lot_results VALUES (1, 1, 'a	b\N', 2, 0, NULL, 0, 4200000, '2027-03-01 07:00:00+00', NULL, '2027-03-01 08:10:00+00', 0, 0, 0, NULL, NULL);
INSERT INTO public.lot_results VALUES (2, 1, 'a	b\N', 2, 0, NULL, 0, 4200000, '2027-03-01 07:00:00+00', NULL, '2027-03-01 08:10:00+00', 0, 0, 0, NULL, NULL);
INSERT INTO public.lot_results VALUES (3, 1, 'a	b\N', 2, 0, NULL, 0, 4200000, '2027-03-01 07:00:00+00', NULL, '2027-03-01 08:10:00+00', 0, 0, 0, NULL, NULL);
INSERT INTO public.lot_results VALUES (5, 1, 'PART', 6, 0, 50400000, 0, 39600000, '2027-01-04 09:00:00+00', '2027-01-04 23:00:00+00', '2027-01-04 20:00:00+00', 0, 0, 0, 4.4, '{"Customer": "=ACME", "Step": "of the lot"}');
INSERT INTO public.lot_results VALUES (5, 2, 'ASSY', 3, 0, 50400000, 86400000, 52200000, '2027-01-04 09:00:00+00', '2027-01-04 23:00:00+00', '2027-01-04 23:30:00+00', 0, 1.5, 0, 0, NULL);
INSERT INTO public.machine_results VALUES (1, 1, 1, 'Fräse', 1800000, 1800000, 30, 1);
INSERT INTO public.machine_results VALUES (2, 1, 1, 'Fräse', 1800000, 1800000, 30, 1);
INSERT INTO public.machine_results VALUES (3, 1, 1, 'Fräse', 1800000, 1800000, 30, 1);
INSERT INTO public.machine_results VALUES (5, 1, 0, 'press', 25200000, 0, 0, 0.875);
INSERT INTO public.machine_results VALUES (5, 2, 1, 'bench', 25200000, 1800000, 0, 0.5172413793103449);
INSERT INTO public.machine_results VALUES (5, 3, 0, 'idle', 0, 0, 0, 0);
INSERT INTO public.operations VALUES (1, 1, 1, 1, 'a	b\N', NULL, 'Fräse', NULL, 2, 0, 1800000, 1800000, 4200000, '2027-03-01 07:00:00+00', '2027-03-01 07:30:00+00', '2027-03-01 08:10:00+00', NULL, NULL, NULL);
INSERT INTO public.operations VALUES (2, 1, 1, 1, 'a	b\N', NULL, 'Fräse', NULL, 2, 0, 1800000, 1800000, 4200000, '2027-03-01 07:00:00+00', '2027-03-01 07:30:00+00', '2027-03-01 08:10:00+00', NULL, NULL, NULL);
INSERT INTO public.operations VALUES (3, 1, 1, 1, 'a	b\N', NULL, 'Fräse', NULL, 2, 0, 1800000, 1800000, 4200000, '2027-03-01 07:00:00+00', '2027-03-01 07:30:00+00', '2027-03-01 08:10:00+00', NULL, NULL, NULL);
INSERT INTO public.operations VALUES (5, 1, 1, 1, 'PART', 'Blank', 'press', 'PART', 4, 0, 0, 0, 25200000, '2027-01-04 09:00:00+00', '2027-01-04 09:00:00+00', '2027-01-04 16:00:00+00', 0, '2027-01-04 09:00:00+00', '{"Drawing": "007"}');
INSERT INTO public.operations VALUES (5, 2, 1, 2, 'PART', NULL, 'bench', 'PART', 4, 25200000, 0, 25200000, 39600000, '2027-01-04 16:00:00+00', '2027-01-04 16:00:00+00', '2027-01-04 20:00:00+00', 25200000, '2027-01-04 16:00:00+00', NULL);
INSERT INTO public.operations VALUES (5, 3, 1, 1, 'ASSY', NULL, 'bench', NULL, 3, 39600000, 1800000, 41400000, 52200000, '2027-01-04 20:00:00+00', '2027-01-04 20:30:00+00', '2027-01-04 23:30:00+00', 41400000, '2027-01-04 20:30:00+00', NULL);
INSERT INTO public.previous_plans VALUES ('99f2a33b-eb2c-4c0e-9e86-4d131794ef5f', '\x1f8b08000000000004ffad575d8fa33614fd2b2b5e9ba436f98044eac3ec761f2b559d79a9aa1572c099b04b700a6646ed28ffbde7da7c184cb623b5521e8cb9dc8f738f8f6fde82afea98e4597008b22c94f1691f2eb3586e961bbe8b964779dc2d25f64ef1364eb769142c825a0bddd4b0af9b349532931936757e914953e61afb67d554d6aed289a09d9085d192f125db3c317630bf1f18c7a2fbf26f554ad87d6e2a75953f7e94559197787711df647d1565700837abedf03cf1ba25af6b72dc7b4d55ad91e35b2005f992351ed88a21515165ed332797b5d4cd353870fbb212657d92556b7b56056c9f83c376b55e0455833cd82a860fa545816fa2d56e11a8e35799eafc05f9d3c66d11148a42fff11618547f7df8ed09a5fcd98852e7faafe0806fb206d62809f9a4ea722da4ce1515c969a7928514350c4c4a304d5ef33253afedc6456a91092da8b84f4dadd585f20d7e7af8f4cb67c479d412e504eaf4419fe507a412202372326e84816cdc88219389ede629a45eb9f0b6397a86c6ca357c4f1ffe0d7a145037c71e55bb06da2ea8e104496aadd37a208b0da7f726e629af6a9dd406b19103bfae70c4afdbe2ad4d094d73d3d84cd2300d75f2584f2868d2783ff0b72f14d9d0eae1f1f1f711adc0d07bb43267e73ead2c11ff1b47668ee0ffca11dbbf3bc71328be8723406880ba9314a7399687833e30e2ccf0c584145ec568ce17c8c15556828eb395003a8087a0d5808eb9a08c251d285c8a0b29dfc74294df8ce2a567c81376ae1589d6845c46adc05851c16d4c64b23b24bf381166c3bedcd35a96d075a8526f6736cc2b57467eae0424063a173016915e3861265543c0e38916986c7cb3fdc40ca13d231e4d8c6ce0395336f647e760165b40da1fe88be8c03cca323d8fc0a41e90f477609ae6bb609aeeb7489bb5c12eecef8cc43c5babc19157a2a78877e09a5e60b3188c55a8ab60d674ecef2e5c3d15b1f81e5c10b6115c2ea92cf92c80967cf6ad05cc92d2206436dc2fe7b1f059415e3d643db3391cbc9beb3ec326fe06c85aa9ed4e6fcf302cbe0719e4660499bdddef51ccde501632a3d77da2662ee826154b570f0bbfcc59c860361e937cc83c59ebaaf04dcd5ce0fa23fd6b117106a04ec8303f25962a77848b3882ef085f43179a1df06888d5e8bcc86b23ac3407ed21cc85aa317ad29cd59fd24ef26c805908bcf33857d744e3880a6d0c6e5cbb6d9a8dc2a722e947f180762ef74eae06c88c66bbdc198e1520ebc5cc423687d886c57cb70e77db35dbf130dc600aed111ca68a3c2b246472883b238bdd6582b8dd32b91f17264e1c10a4c68d0b2dc6f42a8a6755e5fa7cc1c5231aad10b8c6ff09e3569f2b29b2aeb45495b48e562167e19a879b3d638cf30837dc8b289aeebee51c2f309f6328be26f8bea6a11a3778f922ab67f337a550afb24a8eaa3117e38e2ec6730ef30a73391149b691d88ab368b7dec5fb1891c275c401f138963ff9a3b867c193c1a1d908dd8ddbed1f0475c3cd700d0000');
INSERT INTO public.previous_plans VALUES ('00b1d759-a4a9-435d-a0ff-f1b3d5a92069', '\x1f8b08000000000004ffad575d8fa33614fd2b2b5e9ba436f98044eac3ec761f2b559d79a9aa1572c099b04b700a6646ed28ffbde7da7c184cb623b5521e8cb9dc8f738f8f6fde82afea98e4597008b22c94f1691f2eb3586e961bbe8b964779dc2d25f64ef1364eb769142c825a0bddd4b0af9b349532931936757e914953e61afb67d554d6aed289a09d9085d192f125db3c317630bf1f18c7a2fbf26f554ad87d6e2a75953f7e94559197787711df647d1565700837abedf03cf1ba25af6b72dc7b4d55ad91e35b2005f992351ed88a21515165ed332797b5d4cd353870fbb212657d92556b7b56056c9f83c376b55e0455833cd82a860fa545816fa2d56e11a8e35799eafc05f9d3c66d11148a42fff11618547f7df8ed09a5fcd98852e7faafe0806fb206d62809f9a4ea722da4ce1515c969a7928514350c4c4a304d5ef33253afedc6456a91092da8b84f4dadd585f20d7e7af8f4cb67c479d412e504eaf4419fe507a412202372326e84816cdc88219389ede629a45eb9f0b6397a86c6ca357c4f1ffe0d7a145037c71e55bb06da2ea8e104496aadd37a208b0da7f726e629af6a9dd406b19103bfae70c4afdbe2ad4d094d73d3d84cd2300d75f2584f2868d2783ff0b72f14d9d0eae1f1f1f711adc0d07bb43267e73ead2c11ff1b47668ee0ffca11dbbf3bc71328be8723406880ba9314a7399687833e30e2ccf0c584145ec568ce17c8c15556828eb395003a8087a0d5808eb9a08c251d285c8a0b29dfc74294df8ce2a567c81376ae1589d6845c46adc05851c16d4c64b23b24bf381166c3bedcd35a96d075a8526f6736cc2b57467eae0424063a173016915e3861265543c0e38916986c7cb3fdc40ca13d231e4d8c6ce0395336f647e760165b40da1fe88be8c03cca323d8fc0a41e90f477609ae6bb609aeeb7489bb5c12eecef8cc43c5babc19157a2a78877e09a5e60b3188c55a8ab60d674ecef2e5c3d15b1f81e5c10b6115c2ea92cf92c80967cf6ad05cc92d2206436dc2fe7b1f059415e3d643db3391cbc9beb3ec326fe06c85aa9ed4e6fcf302cbe0719e4660499bdddef51ccde501632a3d77da2662ee826154b570f0bbfcc59c860361e937cc83c59ebaaf04dcd5ce0fa23fd6b117106a04ec8303f25962a77848b3882ef085f43179a1df06888d5e8bcc86b23ac3407ed21cc85aa317ad29cd59fd24ef26c805908bcf33857d744e3880a6d0c6e5cbb6d9a8dc2a722e947f180762ef74eae06c88c66bbdc198e1520ebc5cc423687d886c57cb70e77db35dbf130dc600aed111ca68a3c2b246472883b238bdd6582b8dd32b91f17264e1c10a4c68d0b2dc6f42a8a6755e5fa7cc1c5231aad10b8c6ff09e3569f2b29b2aeb45495b48e562167e19a879b3d638cf30837dc8b289aeebee51c2f309f6328be26f8bea6a11a3778f922ab67f337a550afb24a8eaa3117e38e2ec6730ef30a73391149b691d88ab368b7dec5fb1891c275c401f138963ff9a3b867c193c1a1d908dd8ddbed1f0475c3cd700d0000');
INSERT INTO public.requests VALUES ('d9d5a790-7792-43d6-86ff-4f4a83d1cd46', 1, '\x1f8b08000000000004ff4d8f4d0e82301085ef326bd002fea54b135dba7227861468421368b19dc6a0f136dec48b390516ec66e6cd7cefcd1b5075b2f05a2170e894f628210287c26221c22c65e93e6659cc922b3b70c6481d4f5e464b924fde9a5eae8fd2b64a93d689aa515a3ae0b737a89a36cef6f77501da186fdba1a88c23ee8ead18f948f47d1178c0b371529ba79e7aba1f6300df8c8ad444db52f9b97fee11b406172622c732cf2fe4f2f0820038004f23b026fc13a2ccb99679c2d3b377b20d58cae3cb899b90c91f3605b81e1c010000');
INSERT INTO public.requests VALUES ('4cd903b1-c3cc-492c-b855-fe4b4bc34c51', 1, '\x1f8b08000000000004ff4d8f414ec3400c45efe2750a9394029a25122cbb6247aa68da5a6444e249673caa4a94db70132e869d46a83bdbdf7eff7b04f63d36993c8385de5366840212bbc88dd35965aaa79559af4cf96e9ead31a2ce27df8150e4d71cc380f72f183b4fa2f5eed07ac204f663047f948db7f8fb9314da861cbb4b730849b88fe6ce880f721e1ae5815dcf936338d3b597fb3906d887594112da46ca6937ed0ae802df98b89af775bd1597537602e00bd8aa8018f41f8db2e4bacda34f2fdee546b19227efafdc52bb33facf565d4618905ca7d0f23ff652f7ee0bd3e008ac469bfe00bea6807251010000');
INSERT INTO public.requests VALUES ('7c5bca08-3ec9-47a8-a263-5890db46e790', 1, '\x1f8b08000000000004ff4d8f3d0ec2300c85efe2b9405a7e9511094626368aaa00168dd426257584a0ea6db80917c32e0c6cb69ffdbde70ec8d65844670934d4d6454248a02513a83032cb54b61ca9e948a57bb5d24ab13a9c3cbd43963731f806276b0c9575acd5e65c5a872de84307f6c21bdbf07eb5022d7d0cd5a338fb96b90b3556ec83149b4278a0a7c3e4e2efeedbf3fd1003f46c50d0316dce657fec8f09549efe4c4c4ea73cdfb1cb2d1a06d003749640f0f28f44f9e5facf234fffbcd3b960394f3c7db9a97477b4d7525cbabeff000db16abf29010000');
INSERT INTO public.requests VALUES ('99f2a33b-eb2c-4c0e-9e86-4d131794ef5f', 1, '\x1f8b08000000000004ff8d545b6f9b3014fe2b955f473243ae45da436f8fdda6b52f535521071f8637b03363f7b288ffbecf90509a76d2a40861fb70bedb71764c8b9a58caae8d96e29945ac2627a47082a53b66bdc6d18ab5116b9cb02e130eeb8427ab098f277c7e1bf39487df071ee389af9daa29fb63746879e5add9d2c773b295d238cb454500b10d4bef764c499400b2c14953aac2f5dbdd4e7ac76a133e719ef07c2419de4b8f676115bbdfd34103beee71d118ab781956ed7d8b8a5ae4a5d23402db5a6a025a69bcad9eb3dc345013f329473b727e9b05f2d8091b07ae2f1ca579d47d01c8776eb0741d4a3be8d0a68d868364369cccc209f89807b2c7df2f86aad3be0886ef79f1691c314d247b01a00ed679b0155c1d59e890de2afda3dff1db201b043a5b37a4f3121563597cba8898d2ca295165857a72de866e5fcfbedda2f25da442ed91446dbc8659e8314251b222a046ec406ee4f540f2d8c881e3d07c646c175c655c26a910be0a23b143904f59e337d8c6326e23d6bf1d46e8f2cbe72b08f8ed05e271cf280121e31dc4a1643f05107af0c4c38271d2b21bd6b8d7559a4ac2d371069da17b975e4096ef831c466c0492848cf797ecbc12fa17c88eefd8a5158f7d8c9c7737ad279400c06bdd9dbcd2718078e1320f09d402d982793f62ab304ec1eaffd59f841cdf4c85f47474e517b7dd7d3fd270e11b676a0c65ca3e9d5d5c873c6e1c6db134c5892be90491b17688feece6e6fbabc866efbbf9afc844112e408837f41d66784b360bc6b3149e433e14bd1530ef2616263e28e3bbf9fa693659ff6724135a17a7c944ae693e99c7cbd564439be584b057ac17eb7c9123a0f62f7266430333050000');
INSERT INTO public.requests VALUES ('c808563e-bcee-479e-8dae-eab281c6a277', 1, '\x1f8b08000000000004ff9596dd8eda301085dfc5d7a88a03248407e8d5f609aa5594822991c24f13a7da15e2dd3be3648973c621f40ec289edf9ce993137d55caabfa656db9bb2e5c9e455792a6dde98dde5bc6fd4368ba26fd142d9636d0afeaeef0b752a76c7f26ce8dbcf9b2af76aab7e68b550c74b5b579ff9eed258d22df9b5c6d8f69af3ba6abbe607676378157aaf360de977f403ab2c9d60a1f66d5d9e7f774fdaabbabfdf175f1bc4628355608341bf447dfc54be4279f654be46b94e9fea13a14f42faf7c5038b07b7c773a75fab8bcdf7e650b49525c18d9cf8c89bf6173da6af4be27dadc8bcbaad18eba13646915dddaf84dc1475c5be35bd47ee0cb6a8f7fe43edfc76aebeb1ab7fdae26c4bfb4996aee87897d6d2dab4581f02369fbd69cfb4716734afc046780ae6e529280a2060409e80e883800df204813df8b09e82f2074b70243c011f82901eca0fdbd6ccebbb8e48b16fe9b3d609c58bdf7f89d986cdec90318b01d97a8218f090e54231b4c1f362a4004c915b00d1594fb4e0c5407b5c9ada2b84cb751d46ccf54a878b971870c5e9042f8847bf991730e0d59be709a0da407e00985c024c93020818271002b61988c513010b12739dda11e3425e2006879db59f7680840152b9c22c30e011600ebef21e53c4d2940318e8485e962e2818635ec61885478cc4c12906a795f30390f6c7f132064002f5420a65cf0174d9d6408c3b01883d86589af4afe30ca3934b602e775dc4788f01d8d4d48793c876405ef25a001ce41964103c091005e62f111d03e36376532ccafad705b060c43c62e988989e1a6350af3c2c206377c717290091d02140b2adc136197320ca2b8c8169563862ab6c6288d1aa3261a4fdba25790e0e09d353d7241413b01f80051450af440aa6cc8650ae304bec016c1dfd4f4b7ac0b211b0783331c3e02472660351592cd0080005e412076454a63c60c938617c882e60493f34b023dd85f864e6bbbf7243c2b2d778cdb693ac0578c97e035c72a203ae0071e025ff57f0128e57164f5d92a186745dda8d7ccdc11878c553431f0226ef40a846960b3c640221a2f33c64cac114766d1c309ed7ddccd7493f013161f4921c613e3146e1118b272206f54a6250ef4bd53cbd14fa82bc3f2610201973b0955d1b031b667e1abb1be1fe0f3223ec0739100000');
INSERT INTO public.requests VALUES ('ea941fae-5807-4d6d-9ea7-2e67fd25455a', 1, '\x1f8b08000000000004ff4d8f4d0e82301085ef326bd002fea54b135dba7227861468421368b19dc6a0f136dec48b390516ec66e6cd7cefcd1b5075b2f05a2170e894f628210287c26221c22c65e93e6659cc922b3b70c6481d4f5e464b924fde9a5eae8fd2b64a93d689aa515a3ae0b737a89a36cef6f77501da186fdba1a88c23ee8ead18f948f47d1178c0b371529ba79e7aba1f6300df8c8ad444db52f9b97fee11b406172622c732cf2fe4f2f0820038004f23b026fc13a2ccb99679c2d3b377b20d58cae3cb899b90c91f3605b81e1c010000');
INSERT INTO public.requests VALUES ('00b1d759-a4a9-435d-a0ff-f1b3d5a92069', 1, '\x1f8b08000000000004ff8d545b6f9b3014fe2b955f473243ae45da436f8fdda6b52f535521071f8637b03363f7b288ffbecf90509a76d2a40861fb70bedb71764c8b9a58caae8d96e29945ac2627a47082a5bb36628d13d665c2a122e1c96ac2e3099fdfc63ce5e1f781c778e223a76acafe181d3a5d796bb6f4f19c6ca534ce7251117adb86a5773ba6244a80d4e0a42955e1faed6e27bd63b5099f384f783e920cefa5c7b3b08addefe9a0015ff7b8688c55bc0cabf6be45452df252691a816d2d3501ad34de56cf596e1aa889f994a31d39bfcd0279ec848d03d7178ed23ceabe00e43b3758ba0ea51d7468d346c341321b4e66e1047ccc03d9e3ef1743d5695f64bddef3e2d338629a48f602401dacf3602bb83ab2d021bd55fa47bfe3b741360874b66e48e7252ac6b2f8741131a59553a2ca0af5e4bc0dddbe9e7dbb45e5bb4885da2389da780db3d06384a26445408dd881dcc8eb81e4b19103c7a1f9c8d82eb8cab84c52217c15466287209fb2c66fb08d65dc46ac7f3b8cd0e597cf5710f0db0bc4e39e510242c63b8843c97e0a20f4e0898705e3a46537ac71afab349584a7e30c3a43f72ebd802cdf07398cd808240919efefd67925f42f901d5d2d7669c5631f23e72b06793da104005eebeee4958e03c40b977948a016c816ccfb115b85710a56ffaffe24e4f8662aa4a7a32bbfb8edeefb91860bdf3853632853f6e9ece23ae471e3688ba5294e5c4927888cb543f4673737df5f45367bdfcd7f45268a700142bca1ef30c35bb259309ea5f01cf2a1e8ad807937b130f14119dfcdd74fb3c9fa3f2399d0ba384d26724df3c93c5eae261bda2c2784bd62bd58e78b1c01b57f017ce2afd92a050000');
INSERT INTO public.resource_holds VALUES (5, 1, 'fitter', 'PART', 'bench', 'run', 1, 2, 0.5, 25200000, 39600000, '2027-01-04 16:00:00+00', '2027-01-04 20:00:00+00');
INSERT INTO public.resource_holds VALUES (5, 2, 'fitter', 'ASSY', 'bench', 'setup', 1, 1, 0.5, 39600000, 41400000, '2027-01-04 20:00:00+00', '2027-01-04 20:30:00+00');
INSERT INTO public.resource_holds VALUES (5, 3, 'fitter', 'ASSY', 'bench', 'run', 1, 1, 0.5, 41400000, 52200000, '2027-01-04 20:30:00+00', '2027-01-04 23:30:00+00');
INSERT INTO public.schedule_documents VALUES (1, '\x1f8b08000000000004ff8d54cd8eda30107e175f4bb6ce7fc8b1527beca9b7b28a4c3c6cbc4d6cea9f452de26dfa267db18e63028154622584e2f1783cdfcff8485ed5b6119cd484af79ceca358dca729d4459ca8ba82a76bb28db65ac4a79dcf2ac202b622cb3ce60be716d0bc08163d08a011a2785c5f820a4b31032b56d988f253429239a4634fe46ab9a52fc7da031fe4f677f2b0998f7d969b5878f9f40f742e2dec07e80d93349ea923ed1eb7a59755dc737555b652c767924c07c2d30b8184b58a6f97c6dc0ba3da9d3b0a999343bd053aeb2ac9ff6d4f6155a2bdeb04f9f7c5a915ef92bbe1fc9c81fdbd8ed66f315bbfee998b4c2fe2275b222ad1af63d58a12e2034f4c00c9619afe40e9a83905c1dce81eb81c728cfa59689f724bf9b0e3b6700311ab7bdc00cdfa48e1f427c44fafb319e9e4fcf2b82a6d0cc7318f8c68ed02c57c2678d190ba8267638b0b6439d31ef8bfefb07e9be6b7ad4bd41376bac352a1122deca93e4e7dde00d903825c186b3b38fa91f8bfc2f2dbd312c965f26ddbada33718635f3dd059e76b2b9e9de3b7b19c1a3484f80e06d31817556f4c28c2c63869fb6b65706c7db3bfccc44361235329107ce3c7fcbbeab3a7b0caeaaf3595210daa073dacecf2deb5f9416b61bbcd2ce2ad4cfe073835ae173d369601c81e07c196895f4dff4298ef3759c505a524ae3342d5604de58ef26e378d456ed1b3c6bfc34a2ab902e1c703fc907d0cd5639af7190bb1398ac71863dfaeb1db44ccb34cbe302efa07955e4cb4bee1f0a54ed85c5cdb5e01848e681d3e91f9812cf8a89050000');
INSERT INTO public.schedule_documents VALUES (2, '\x1f8b08000000000004ff8d54cbaed33010fd176f69c04dd2bc9648b064c58e5e458e33dcfa92d8c58f5b41d5bfe14ff831c676d3a60d526f1555c9f8783ce7cc191fc98bea5ad19386947cd37146ab24035e2779c9aa84a545966caa9af65d5e405953b222c632eb0ce28de31ca0871e83568cd03a292cc647219d8588d4b6653e96d2b44c6896d0f5575a3594e2f38eaef17fdafb5b4940dc27a7d51e3e7c043d08896b23fb0166cf24694afa9e5ebf9759eb667d93952b63b1ca2301e67381c18f90c232ddcfbf0d58b7274d16173593e63be809ab2c1ba635d5bd00b7e215ebf4e0d38a0cca1ff1ed48827e6c6bbbedf60b56fdd3316985fd459a7445b81af70358a12e24340cc00ca60947f60eda8390bd3a9c03d70d8f599e532d81f722bf590e3b5700391ad75d68c677d2ac1f527c24fadb399e9e4e4f2b82a6d0cc6b18f5c68ad02c57c16785190bd84dac70647c877d46dc67fdf70fca7d5774e87b8b6ed6982b742246bc95a7969f57a33740e294441bcef63e963e24f91f2cbb312ca65f826e5ded9538d39af9ee424f3bd9de54ef9dbd8ce056942752f0b698c83a2b066182ca88f0d3c6076570bcbdc3cf4ae441a8a0c4266ae6f55bd65d35f9637255b3998162a30d3a87effcdcb2e159696177a3efb4b30afb67f0bac15ee175b3d3c07a2482f365802be9dfb19e32cfcba24ecb1a7f4599ad08bcb2c14dc6f1acaddab7b8d7f8694457a15c38e07e920fa0db4e39dfe3d8ee9d40b0c619f6ec676714595aa5659585338a2c5f1e727f5160d79ed9babd260c81741e389dfe0120ffc9c089050000');
INSERT INTO public.schedule_documents VALUES (3, '\x1f8b08000000000004ff8d544b6edb3010bd0bb7b552521f5bd2b240bbecaabb3a10286a12339548979f18ade1dbf426bd5887a215cb560107300c71381ccefb0c8fe445b78dec484d72d155346b5922322192bc4a45d29645913c41dee6adc8725130b222d671e72de65b2f0440071d069d1ca0f14a3a8c0f52790731d3b88687584ad34d42b384b26fb4ac29c5df07caf07f3afb5b2bc0bccfdee83d7cfc04a6970af706fe03ec9e2b526fe803bdac9755ab9a5d5515da3aecf24880875a6071319670dc74f3b505e7f7a4cee2a6e1ca3e819972b5e3fdb4a7db17104ebe629f21f9b422bd0e577c3f92913fbe75ed76fb15bbfee9b972d2fd2275ba22420ffb1e9cd46f200cf4c02d9619afec3c3407a93a7d38072e07eea33c975a26de92fc6e3adc9c01c4687dfb06337e939add85788ff4f7633c3d9e1e57044d6178e030f28d1da1592e84cf1ab30e504dec70e062873a63de17f3f70fd27dd3f4a87b836e36586b542246829527c9cfbbd11ba0704aa20d6767ef533f16f95f5a7665582cbf4cba767560e20c6be6bb3778c6abe6aafbe0ec65048f223d1142b0c504d63bd94b3bb28c1961da44af2d8e7770f899897c246a64a2889c05fe967d97757e1f5c5917b3a428b445e7885d985bde3f6b23dd6e084a7ba7513f8bcf0d6a85cfcdce00ef1008ce9705a155f8a60fe97ac3365956304a2963345f1178e5bd9f8c13503bbd6ff0ac0dd388ae42ba70c0c3241fc034adf641e328f74e62b2c1190ee86777d09cad4b9aadabaa2ad9a6582f2fb97d2850b567ce9a4bc13190ce03a7d33f04d268fc89050000');
INSERT INTO public.schedule_documents VALUES (5, '\x1f8b08000000000004ffad564d6fe33610fd2b0b5e6bbba42447b6811eb2db3d16289a5c8a6221d0126d6957165d8a4ada06feef7d4349d107ed6d165b20084c72349c796fde0c5fd867bd4f8a8cedd8767b086418ee976a1fa4cb28e56ab9559bbb65948950c4db481dd607b660b595b6a9615f3769aa54a6326cdae2a492a62a2cf673dd98d6ced844d24ec08378c9c592478f82ef38fdfdc005fef75ffea32b05bb8f8dd167f5e37b65caa2c2d9497e51f559566c27a2d57a58cfbcae1fe1329c784d756d11e30b53927ca91a0bbee208549aac5b0b72592bdb9cfb3323abfaa04cb7cc7509d323db45ab68c14c8330f82a860b6d65c97677abbb054b73591d11baf3adf79f556a8b27ac717859b05253107fbc3087efaff7bf3d22a93f1b59d9c2fe0da305cb1a1823394496ead3b954b6d094aea01da34a25ebde3b4c93e7a2caf47377dd495999492b29cd0f4d6df58942673fdd7ff8e523ee79b00a89317d786773f50ea13044444ea69438f0a6940c91cc6ca3c780581bd3d7c5e8197a3cbf859196a1db2c2081bad9bfa2dafe065a635041d5107f8fe4a80ac25915b83b872fbc4466195f3e5d161d9ff70f0fbf4ff80c6ff3e9caf7369f81ab80ef23e78a0afe57729c5cec0d7280e25bc8014203d4aef021c111396d010c12e524d1e18b19395ec620e7d382a18518493a6ab54795bf639df84625533b7da0762a7982c6d8fb52565f5cd349737408ec9c0df58d053b147fd9c6d08e2761549beb2009baa2c13d2e8176875a62bf313a54157a6d4c45d89ab9b5fb6cace79f8d84d6d17b18e731097774cb0c852b3dd505f3df66b8da378a67027f8dd2379db672d2c5d7b10ea883f7e0ee5595e6df06ee08351f5c77e8c06c9be76bdc13b46f20e3254d84f909cfcdae0138eb173d73d74cc5d4df0060d759ae15ab0fe0304fa0ae5199f4bdafddea01a391d756236022f15139b6d37584587b3672e661e1a7791532984d07b38f83a7e23e0bdfd4cd9fb13f927b87c868d0f6bac5c84edabc6f540ecd7e7a18f437d28cea24dbd8a22c6ad74668671353232a758dd70e0df40ec30de9780ce15510c466a6293f330f84d19ce995f2d57488d72e1db4b496b9dbe9ac451c44228cb7a1e061146d47b90df3adc84a05810ed7de686e6f471160bd62e85a758dde8f2e80078c2c8fda14363fa1e5c9c66a5c5ce371e9c8b1b9513203516820b54a7545bfc355c437db300c44c43917b1c06b4a3dc9b2e95bbf58df0501516bf53981839a1e561826d5933247f7682df5b332c95e37a481f50ab8e505ac0d9e6644717f135f09788ad66213e2a630083678044eafc2d099befd5097472992c19fdb08c61b97cbbf006ce9197c0b0000');
INSERT INTO public.schedules VALUES (1, 0, 0, 30, 0, 30, 30, 70, 4200000, 1, '2027-03-01 07:00:00+00', 'd9d5a790-7792-43d6-86ff-4f4a83d1cd46', 'minute', 'Europe/Berlin', '{"algorithm":"auto","seed":0,"threads":2,"seconds":0.1159120070001336,"evaluations":1,"stop_reason":"optimal","lower_bound":30.0,"history":[{"seconds":0.07373451600005865,"evaluations":1,"objective":30.0}],"ga1_history":[],"ga2_history":[]}', NULL, NULL, NULL);
INSERT INTO public.schedules VALUES (2, 0, 0, 30, 0, 30, 30, 70, 4200000, 1, '2027-03-01 07:00:00+00', '7c5bca08-3ec9-47a8-a263-5890db46e790', 'minute', 'Europe/Berlin', '{"algorithm":"auto","seed":0,"threads":2,"seconds":0.0744769279999673,"evaluations":1,"stop_reason":"optimal","lower_bound":30.0,"history":[{"seconds":0.06328278399996634,"evaluations":1,"objective":30.0}],"ga1_history":[],"ga2_history":[]}', NULL, NULL, NULL);
INSERT INTO public.schedules VALUES (3, 0, 0, 30, 0, 30, 30, 70, 4200000, 1, '2027-03-01 07:00:00+00', '4cd903b1-c3cc-492c-b855-fe4b4bc34c51', 'minute', 'Europe/Berlin', '{"algorithm":"auto","seed":0,"threads":2,"seconds":0.2671733510001104,"evaluations":1,"stop_reason":"optimal","lower_bound":30.0,"history":[{"seconds":0.20416803699981756,"evaluations":1,"objective":30.0}],"ga1_history":[],"ga2_history":[]}', NULL, NULL, NULL);
INSERT INTO public.schedules VALUES (5, 0, 1.5, 0, 0, 6.6, 6.6, 14.5, 52200000, 3, '2027-01-04 09:00:00+00', '99f2a33b-eb2c-4c0e-9e86-4d131794ef5f', 'hour', 'Europe/Berlin', '{"algorithm":"auto","seed":0,"threads":2,"seconds":3.4089332140001716,"evaluations":156220,"stop_reason":"converged","lower_bound":5.1,"history":[{"seconds":0.16224518300032287,"evaluations":1,"objective":6.6}],"ga1_history":[],"ga2_history":[]}', 4.4, 0.7, 0);
INSERT INTO public.studies VALUES (1, '7f6376da-ec67-43c2-8524-b85faaf533b7', '', NULL, NULL, 'b255306e294dd8ab8387480638fdcd8155d3b5912f3a30a2f9f268e037f73a2f', '2026-12-24 05:56:49.09828+00', '{"penalty": 1.0, "setup": 1.0, "makespan": 0.0}');
INSERT INTO public.sublots VALUES (1, 1, 1, 'a	b\N', 2, 4200000, 0, 0, '2027-03-01 08:10:00+00', NULL);
INSERT INTO public.sublots VALUES (2, 1, 1, 'a	b\N', 2, 4200000, 0, 0, '2027-03-01 08:10:00+00', NULL);
INSERT INTO public.sublots VALUES (3, 1, 1, 'a	b\N', 2, 4200000, 0, 0, '2027-03-01 08:10:00+00', NULL);
INSERT INTO public.sublots VALUES (5, 1, 1, 'PART', 4, 39600000, 10800000, 0, '2027-01-04 20:00:00+00', NULL);
INSERT INTO public.sublots VALUES (5, 2, 1, 'ASSY', 3, 52200000, 0, 1800000, '2027-01-04 23:30:00+00', NULL);
INSERT INTO public.tallies VALUES ('succeeded', '1.0', 1, 0.944331);
INSERT INTO public.tallies VALUES ('succeeded', '2.5', 1, 1.73112);
INSERT INTO public.tallies VALUES ('succeeded', '10.0', 1, 7.89224);
INSERT INTO public.tallies VALUES ('succeeded', '5.0', 2, 8.493088);
SELECT pg_catalog.setval('public.jobs_number_seq', 8, true);
SELECT pg_catalog.setval('public.schedules_id_seq', 5, true);
SELECT pg_catalog.setval('public.studies_number_seq', 1, true);
ALTER TABLE ONLY dbos.application_versions
    ADD CONSTRAINT application_versions_pkey PRIMARY KEY (version_id);
ALTER TABLE ONLY dbos.application_versions
    ADD CONSTRAINT application_versions_version_name_key UNIQUE (version_name);
ALTER TABLE ONLY dbos.dbos_migrations
    ADD CONSTRAINT dbos_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY dbos.durable_object_state
    ADD CONSTRAINT durable_object_state_pkey PRIMARY KEY (application_name, object_name, object_id, key);
ALTER TABLE ONLY dbos.event_dispatch_kv
    ADD CONSTRAINT event_dispatch_kv_pkey PRIMARY KEY (service_name, workflow_fn_name, key);
ALTER TABLE ONLY dbos.external_objects
    ADD CONSTRAINT external_objects_pkey PRIMARY KEY (store_id, object_key);
ALTER TABLE ONLY dbos.notifications
    ADD CONSTRAINT notifications_pkey PRIMARY KEY (message_uuid);
ALTER TABLE ONLY dbos.operation_outputs
    ADD CONSTRAINT operation_outputs_pkey PRIMARY KEY (workflow_uuid, function_id);
ALTER TABLE ONLY dbos.queues
    ADD CONSTRAINT queues_name_key UNIQUE (name);
ALTER TABLE ONLY dbos.queues
    ADD CONSTRAINT queues_pkey PRIMARY KEY (queue_id);
ALTER TABLE ONLY dbos.streams
    ADD CONSTRAINT streams_pkey PRIMARY KEY (workflow_uuid, key, "offset");
ALTER TABLE ONLY dbos.workflow_events_history
    ADD CONSTRAINT workflow_events_history_pkey PRIMARY KEY (workflow_uuid, function_id, key);
ALTER TABLE ONLY dbos.workflow_events
    ADD CONSTRAINT workflow_events_pkey PRIMARY KEY (workflow_uuid, key);
ALTER TABLE ONLY dbos.workflow_input
    ADD CONSTRAINT workflow_input_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY dbos.workflow_output
    ADD CONSTRAINT workflow_output_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY dbos.workflow_schedules
    ADD CONSTRAINT workflow_schedules_pkey PRIMARY KEY (schedule_id);
ALTER TABLE ONLY dbos.workflow_schedules
    ADD CONSTRAINT workflow_schedules_schedule_name_key UNIQUE (schedule_name);
ALTER TABLE ONLY dbos.workflow_status
    ADD CONSTRAINT workflow_status_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.closed_spans
    ADD CONSTRAINT pk_closed_spans PRIMARY KEY (schedule_id, "position");
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT pk_deliveries PRIMARY KEY (job_id);
ALTER TABLE ONLY public.drafts
    ADD CONSTRAINT pk_drafts PRIMARY KEY (job_id);
ALTER TABLE ONLY public.job_labels
    ADD CONSTRAINT pk_job_labels PRIMARY KEY (label, number);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT pk_jobs PRIMARY KEY (number);
ALTER TABLE ONLY public.lot_results
    ADD CONSTRAINT pk_lot_results PRIMARY KEY (schedule_id, "position");
ALTER TABLE ONLY public.machine_results
    ADD CONSTRAINT pk_machine_results PRIMARY KEY (schedule_id, "position");
ALTER TABLE ONLY public.operations
    ADD CONSTRAINT pk_operations PRIMARY KEY (schedule_id, "position");
ALTER TABLE ONLY public.previous_plans
    ADD CONSTRAINT pk_previous_plans PRIMARY KEY (job_id);
ALTER TABLE ONLY public.requests
    ADD CONSTRAINT pk_requests PRIMARY KEY (job_id);
ALTER TABLE ONLY public.resource_holds
    ADD CONSTRAINT pk_resource_holds PRIMARY KEY (schedule_id, "position");
ALTER TABLE ONLY public.schedule_documents
    ADD CONSTRAINT pk_schedule_documents PRIMARY KEY (schedule_id);
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT pk_schedules PRIMARY KEY (id);
ALTER TABLE ONLY public.studies
    ADD CONSTRAINT pk_studies PRIMARY KEY (number);
ALTER TABLE ONLY public.sublots
    ADD CONSTRAINT pk_sublots PRIMARY KEY (schedule_id, "position");
ALTER TABLE ONLY public.tallies
    ADD CONSTRAINT pk_tallies PRIMARY KEY (status, bucket);
ALTER TABLE ONLY public.workers
    ADD CONSTRAINT pk_workers PRIMARY KEY (id);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT uq_jobs_client_idempotency_key UNIQUE (client, idempotency_key);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT uq_jobs_id UNIQUE (id);
ALTER TABLE ONLY public.studies
    ADD CONSTRAINT uq_studies_client_idempotency_key UNIQUE (client, idempotency_key);
ALTER TABLE ONLY public.studies
    ADD CONSTRAINT uq_studies_id UNIQUE (id);
CREATE INDEX idx_application_versions_owner_timestamp ON dbos.application_versions USING btree (application_name, version_timestamp DESC);
CREATE INDEX idx_application_versions_timestamp ON dbos.application_versions USING btree (version_timestamp DESC);
CREATE INDEX idx_external_objects_store_created_at ON dbos.external_objects USING btree (store_id, created_at);
CREATE INDEX idx_operation_outputs_completed_at_function_name_v2 ON dbos.operation_outputs USING btree (completed_at_epoch_ms, function_name) INCLUDE (application_name);
CREATE INDEX idx_operation_outputs_retention ON dbos.operation_outputs USING btree (retention_timestamp);
CREATE INDEX idx_workflow_input_retention ON dbos.workflow_input USING btree (retention_timestamp);
CREATE INDEX idx_workflow_output_retention ON dbos.workflow_output USING btree (retention_timestamp);
CREATE INDEX idx_workflow_status_archive_pending ON dbos.workflow_status USING btree (application_name, completed_at, workflow_uuid) WHERE (archive_pending IS TRUE);
CREATE INDEX idx_workflow_status_attributes ON dbos.workflow_status USING gin (attributes) WHERE (attributes IS NOT NULL);
CREATE INDEX idx_workflow_status_completed_at ON dbos.workflow_status USING btree (completed_at) WHERE (completed_at IS NOT NULL);
CREATE INDEX idx_workflow_status_deadline_v2 ON dbos.workflow_status USING btree (workflow_deadline_epoch_ms) WHERE ((status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text, 'DELAYED'::text, 'SUSPENDED'::text])) AND (workflow_deadline_epoch_ms IS NOT NULL));
CREATE INDEX idx_workflow_status_delayed ON dbos.workflow_status USING btree (delay_until_epoch_ms) WHERE (status = 'DELAYED'::text);
CREATE INDEX idx_workflow_status_failed ON dbos.workflow_status USING btree (status, created_at) WHERE (status = ANY (ARRAY['ERROR'::text, 'CANCELLED'::text, 'MAX_RECOVERY_ATTEMPTS_EXCEEDED'::text]));
CREATE INDEX idx_workflow_status_forked_from ON dbos.workflow_status USING btree (forked_from) WHERE (forked_from IS NOT NULL);
CREATE INDEX idx_workflow_status_in_flight_v2 ON dbos.workflow_status USING btree (queue_name, status, priority, created_at) INCLUDE (application_name) WHERE (status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text]));
CREATE INDEX idx_workflow_status_object ON dbos.workflow_status USING btree (object_name, created_at) INCLUDE (application_name) WHERE (object_name IS NOT NULL);
CREATE INDEX idx_workflow_status_object_id ON dbos.workflow_status USING btree (object_id, created_at) INCLUDE (application_name) WHERE (object_id IS NOT NULL);
CREATE INDEX idx_workflow_status_parent_workflow_id ON dbos.workflow_status USING btree (parent_workflow_id) WHERE (parent_workflow_id IS NOT NULL);
CREATE INDEX idx_workflow_status_partition_dequeue_v3 ON dbos.workflow_status USING btree (queue_name, status, queue_partition_key, priority, created_at, workflow_uuid) INCLUDE (application_name) WHERE ((status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text])) AND (queue_partition_key IS NOT NULL));
CREATE INDEX idx_workflow_status_pending ON dbos.workflow_status USING btree (created_at) WHERE (status = 'PENDING'::text);
CREATE INDEX idx_workflow_status_rate_limited ON dbos.workflow_status USING btree (queue_name, started_at_epoch_ms) WHERE (rate_limited = true);
CREATE INDEX idx_workflow_status_schedule_name ON dbos.workflow_status USING btree (schedule_name) WHERE (schedule_name IS NOT NULL);
CREATE INDEX idx_workflow_status_started_at ON dbos.workflow_status USING btree (started_at_epoch_ms) WHERE (started_at_epoch_ms IS NOT NULL);
CREATE INDEX idx_workflow_status_suspended ON dbos.workflow_status USING btree (delay_until_epoch_ms) WHERE (status = 'SUSPENDED'::text);
CREATE INDEX idx_workflow_topic ON dbos.notifications USING btree (destination_uuid, topic);
CREATE UNIQUE INDEX uq_application_versions_owner_version ON dbos.application_versions USING btree (application_name, version_name) WHERE (application_name IS NOT NULL);
CREATE UNIQUE INDEX uq_application_versions_unclaimed_version ON dbos.application_versions USING btree (version_name) WHERE (application_name IS NULL);
CREATE UNIQUE INDEX uq_workflow_status_dedup_id ON dbos.workflow_status USING btree (queue_name, deduplication_id) WHERE (deduplication_id IS NOT NULL);
CREATE INDEX workflow_status_created_at_index ON dbos.workflow_status USING btree (created_at);
CREATE INDEX ix_deliveries_next_try_at ON public.deliveries USING btree (next_try_at);
CREATE INDEX ix_job_labels_number ON public.job_labels USING btree (number);
CREATE INDEX ix_jobs_client_number ON public.jobs USING btree (client, number);
CREATE INDEX ix_jobs_client_status_number ON public.jobs USING btree (client, status, number);
CREATE INDEX ix_jobs_finished_at ON public.jobs USING btree (finished_at);
CREATE INDEX ix_jobs_status ON public.jobs USING btree (status);
CREATE INDEX ix_jobs_study_id ON public.jobs USING btree (study_id);
CREATE INDEX ix_schedules_job_id ON public.schedules USING btree (job_id);
CREATE INDEX ix_studies_client_number ON public.studies USING btree (client, number);
CREATE TRIGGER dbos_notifications_trigger AFTER INSERT ON dbos.notifications FOR EACH ROW EXECUTE FUNCTION dbos.notifications_function();
ALTER TABLE ONLY dbos.notifications
    ADD CONSTRAINT notifications_destination_uuid_fkey FOREIGN KEY (destination_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.streams
    ADD CONSTRAINT streams_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.workflow_events_history
    ADD CONSTRAINT workflow_events_history_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.workflow_events
    ADD CONSTRAINT workflow_events_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public.closed_spans
    ADD CONSTRAINT fk_closed_spans_schedule_id FOREIGN KEY (schedule_id) REFERENCES public.schedules(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT fk_deliveries_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.drafts
    ADD CONSTRAINT fk_drafts_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.job_labels
    ADD CONSTRAINT fk_job_labels_number FOREIGN KEY (number) REFERENCES public.jobs(number) ON DELETE CASCADE;
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT fk_jobs_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.lot_results
    ADD CONSTRAINT fk_lot_results_schedule_id FOREIGN KEY (schedule_id) REFERENCES public.schedules(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.machine_results
    ADD CONSTRAINT fk_machine_results_schedule_id FOREIGN KEY (schedule_id) REFERENCES public.schedules(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.operations
    ADD CONSTRAINT fk_operations_schedule_id FOREIGN KEY (schedule_id) REFERENCES public.schedules(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.previous_plans
    ADD CONSTRAINT fk_previous_plans_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.requests
    ADD CONSTRAINT fk_requests_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.resource_holds
    ADD CONSTRAINT fk_resource_holds_schedule_id FOREIGN KEY (schedule_id) REFERENCES public.schedules(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.schedule_documents
    ADD CONSTRAINT fk_schedule_documents_schedule_id FOREIGN KEY (schedule_id) REFERENCES public.schedules(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT fk_schedules_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sublots
    ADD CONSTRAINT fk_sublots_schedule_id FOREIGN KEY (schedule_id) REFERENCES public.schedules(id) ON DELETE CASCADE;
