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
    transfer_cost double precision NOT NULL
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
    end_at timestamp with time zone
);
CREATE TABLE public.requests (
    job_id text NOT NULL,
    format integer NOT NULL,
    document bytea NOT NULL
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
    search text NOT NULL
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
    completion_at timestamp with time zone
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
INSERT INTO dbos.application_versions VALUES ('c96aa307-f8f8-4766-80a2-d91c0f2ed101', '1', 1797856357034, 1797856357034, 'lotstream');
INSERT INTO dbos.dbos_migrations VALUES (142);
INSERT INTO dbos.operation_outputs VALUES ('ee2ec454-5963-4f72-8dd9-d6e70d354fa4.c30bdc17', 1, 'advance', 'gAROLg==', NULL, NULL, 1797856357742, 1797856358249, 'py_pickle', 'lotstream', 1797856358266);
INSERT INTO dbos.operation_outputs VALUES ('a22c55c0-8e6e-4ef2-a46c-40ee8ad59be1.87646cbb', 1, 'advance', 'gAROLg==', NULL, NULL, 1797856358524, 1797856358619, 'py_pickle', 'lotstream', 1797856358625);
INSERT INTO dbos.operation_outputs VALUES ('d9d4e725-c0a9-4591-9250-daf910e86146.8e0816a9', 1, 'advance', 'gAROLg==', NULL, NULL, 1797856358683, 1797856358798, 'py_pickle', 'lotstream', 1797856358800);
INSERT INTO dbos.operation_outputs VALUES ('d9d4e725-c0a9-4591-9250-daf910e86146.086b49f2', 1, 'advance', 'gAROLg==', NULL, NULL, 1797856358968, 1797856359107, 'py_pickle', 'lotstream', 1797856359108);
INSERT INTO dbos.operation_outputs VALUES ('a22c55c0-8e6e-4ef2-a46c-40ee8ad59be1.376cbf3e', 1, 'advance', 'gAROLg==', NULL, NULL, 1797856359262, 1797856359398, 'py_pickle', 'lotstream', 1797856359399);
INSERT INTO dbos.operation_outputs VALUES ('cfd5b706-3902-4a12-97c2-d50133f0b26a.327d77c0', 1, 'advance', 'gAROLg==', NULL, NULL, 1797856359611, 1797856359820, 'py_pickle', 'lotstream', 1797856359821);
INSERT INTO dbos.queues VALUES ('8cd1406c-449e-485a-8633-3041c32781e4', 'jobs', NULL, 1, NULL, NULL, true, false, 0.1, 1797856354426, 1797856355214, 'lotstream', NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_input VALUES ('ee2ec454-5963-4f72-8dd9-d6e70d354fa4.c30bdc17', '{"namedArgs":{},"positionalArgs":["ee2ec454-5963-4f72-8dd9-d6e70d354fa4"]}', 1797856357557);
INSERT INTO dbos.workflow_input VALUES ('a22c55c0-8e6e-4ef2-a46c-40ee8ad59be1.87646cbb', '{"namedArgs":{},"positionalArgs":["a22c55c0-8e6e-4ef2-a46c-40ee8ad59be1"]}', 1797856358419);
INSERT INTO dbos.workflow_input VALUES ('d9d4e725-c0a9-4591-9250-daf910e86146.8e0816a9', '{"namedArgs":{},"positionalArgs":["d9d4e725-c0a9-4591-9250-daf910e86146"]}', 1797856358447);
INSERT INTO dbos.workflow_input VALUES ('d9d4e725-c0a9-4591-9250-daf910e86146.086b49f2', '{"namedArgs":{},"positionalArgs":["d9d4e725-c0a9-4591-9250-daf910e86146"]}', 1797856358779);
INSERT INTO dbos.workflow_input VALUES ('a22c55c0-8e6e-4ef2-a46c-40ee8ad59be1.376cbf3e', '{"namedArgs":{},"positionalArgs":["a22c55c0-8e6e-4ef2-a46c-40ee8ad59be1"]}', 1797856358791);
INSERT INTO dbos.workflow_input VALUES ('cfd5b706-3902-4a12-97c2-d50133f0b26a.327d77c0', '{"namedArgs":{},"positionalArgs":["cfd5b706-3902-4a12-97c2-d50133f0b26a"]}', 1797856359465);
INSERT INTO dbos.workflow_input VALUES ('a3aa3c47-153c-4680-9f3f-65216f20edfd.3f84a078', '{"namedArgs":{},"positionalArgs":["a3aa3c47-153c-4680-9f3f-65216f20edfd"]}', 1797856359867);
INSERT INTO dbos.workflow_output VALUES ('ee2ec454-5963-4f72-8dd9-d6e70d354fa4.c30bdc17', 'null', NULL, 1797856358315);
INSERT INTO dbos.workflow_output VALUES ('a22c55c0-8e6e-4ef2-a46c-40ee8ad59be1.87646cbb', 'null', NULL, 1797856358637);
INSERT INTO dbos.workflow_output VALUES ('d9d4e725-c0a9-4591-9250-daf910e86146.8e0816a9', 'null', NULL, 1797856358801);
INSERT INTO dbos.workflow_output VALUES ('d9d4e725-c0a9-4591-9250-daf910e86146.086b49f2', 'null', NULL, 1797856359109);
INSERT INTO dbos.workflow_output VALUES ('a22c55c0-8e6e-4ef2-a46c-40ee8ad59be1.376cbf3e', 'null', NULL, 1797856359401);
INSERT INTO dbos.workflow_output VALUES ('cfd5b706-3902-4a12-97c2-d50133f0b26a.327d77c0', 'null', NULL, 1797856359825);
INSERT INTO dbos.workflow_status VALUES ('ee2ec454-5963-4f72-8dd9-d6e70d354fa4.c30bdc17', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, 'host-21233-7a30516d', 1797856357543, 1797856358315, '1', NULL, NULL, NULL, 1, 'jobs', NULL, NULL, NULL, 1797856357620, NULL, 5, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1797856358315, 'null', NULL, NULL, false, 'lotstream', 'bfe3648c-3f79-4e4f-a43b-6611dae62375', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('a22c55c0-8e6e-4ef2-a46c-40ee8ad59be1.87646cbb', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, 'host-21233-7a30516d', 1797856358415, 1797856358637, '1', NULL, NULL, NULL, 1, 'jobs', NULL, NULL, NULL, 1797856358500, NULL, 5, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1797856358637, 'null', NULL, NULL, false, 'lotstream', '9c7d800c-dc17-47b4-96b9-0cfecb16db82', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('d9d4e725-c0a9-4591-9250-daf910e86146.8e0816a9', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, 'host-21233-7a30516d', 1797856358446, 1797856358801, '1', NULL, NULL, NULL, 1, 'jobs', NULL, NULL, NULL, 1797856358655, NULL, 5, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1797856358801, 'null', NULL, NULL, false, 'lotstream', '2d58e7b1-367f-4751-b46a-38e901f2818d', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('d9d4e725-c0a9-4591-9250-daf910e86146.086b49f2', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, 'host-21233-7a30516d', 1797856358774, 1797856359109, '1', NULL, NULL, NULL, 1, 'jobs', NULL, NULL, NULL, 1797856358927, NULL, 0, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1797856359109, 'null', NULL, NULL, false, 'lotstream', 'b5b5f866-0161-4870-a3a5-010d6bb9218b', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('a22c55c0-8e6e-4ef2-a46c-40ee8ad59be1.376cbf3e', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, 'host-21233-7a30516d', 1797856358791, 1797856359401, '1', NULL, NULL, NULL, 1, 'jobs', NULL, NULL, NULL, 1797856359212, NULL, 0, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1797856359401, 'null', NULL, NULL, false, 'lotstream', 'f79ab571-d661-48f4-8125-02289832f19e', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('cfd5b706-3902-4a12-97c2-d50133f0b26a.327d77c0', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, 'host-21233-7a30516d', 1797856359464, 1797856359825, '1', NULL, NULL, NULL, 1, 'jobs', NULL, NULL, NULL, 1797856359585, NULL, 5, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1797856359825, 'null', NULL, NULL, false, 'lotstream', 'f2dff231-e714-49ba-bb93-e5bf019baca9', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('a3aa3c47-153c-4680-9f3f-65216f20edfd.3f84a078', 'PENDING', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, 'host-21233-7a30516d', 1797856359867, 1797856359991, '1', NULL, NULL, NULL, 1, 'jobs', NULL, NULL, NULL, 1797856359991, NULL, 5, NULL, NULL, '5f9c248d-2570-43dc-9c2d-c2f96fd302f9', NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'lotstream', '862408f8-3d43-49a2-8d71-3a5fb13a746d', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.alembic_version VALUES ('0001');
INSERT INTO public.closed_spans VALUES (1, 1, 'Fräse', 2400000, 3000000, '2027-03-01 07:40:00+00', '2027-03-01 07:50:00+00');
INSERT INTO public.closed_spans VALUES (2, 1, 'Fräse', 2400000, 3000000, '2027-03-01 07:40:00+00', '2027-03-01 07:50:00+00');
INSERT INTO public.closed_spans VALUES (3, 1, 'Fräse', 2400000, 3000000, '2027-03-01 07:40:00+00', '2027-03-01 07:50:00+00');
INSERT INTO public.closed_spans VALUES (5, 1, 'Fräse', 2400000, 3000000, '2027-03-01 07:40:00+00', '2027-03-01 07:50:00+00');
INSERT INTO public.drafts VALUES ('a22c55c0-8e6e-4ef2-a46c-40ee8ad59be1', '{"algorithm":"auto","seed":0,"threads":2,"seconds":0.005603820000033011,"evaluations":2,"stop_reason":"optimal","lower_bound":30.0,"history":[{"seconds":0.002917931999945722,"evaluations":1,"objective":30.0}],"ga1_history":[{"generation":1,"best":30.0,"mean":30.0}],"ga2_history":[{"generation":1,"best":0.0,"mean":0.0}]}', 1, 1, 30, '\x504b03042d000000000000002100a4b19faaffffffffffffffff0a001400666f726d61742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028292c207d20202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0100000000000000504b03042d0000000000000021003e9a145effffffffffffffff0a001400636f756e74732e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0100000000000000504b03042d000000000000002100a09abe92ffffffffffffffff0b0014006d616368696e652e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000504b03042d000000000000002100a09abe92ffffffffffffffff0f00140073657475705f73746172742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000504b03042d000000000000002100b044fdfbffffffffffffffff0e00140073657475705f74696d652e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a40771b0000000000504b03042d000000000000002100b044fdfbffffffffffffffff0900140073746172742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a40771b0000000000504b03042d000000000000002100d5fb75b0ffffffffffffffff07001400656e642e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a4016400000000000504b01022d032d000000000000002100a4b19faa88000000880000000a0000000000000000000000800100000000666f726d61742e6e7079504b01022d032d0000000000000021003e9a145e88000000880000000a00000000000000000000008001c4000000636f756e74732e6e7079504b01022d032d000000000000002100a09abe9288000000880000000b00000000000000000000008001880100006d616368696e652e6e7079504b01022d032d000000000000002100a09abe9288000000880000000f000000000000000000000080014d02000073657475705f73746172742e6e7079504b01022d032d000000000000002100b044fdfb88000000880000000e000000000000000000000080011603000073657475705f74696d652e6e7079504b01022d032d000000000000002100b044fdfb88000000880000000900000000000000000000008001de03000073746172742e6e7079504b01022d032d000000000000002100d5fb75b088000000880000000700000000000000000000008001a1040000656e642e6e7079504b050600000000070007008e010000620500000000');
INSERT INTO public.drafts VALUES ('d9d4e725-c0a9-4591-9250-daf910e86146', '{"algorithm":"auto","seed":0,"threads":2,"seconds":0.004875338000147167,"evaluations":1,"stop_reason":"optimal","lower_bound":30.0,"history":[{"seconds":0.004314164999868808,"evaluations":1,"objective":30.0}],"ga1_history":[{"generation":1,"best":30.0,"mean":30.0}],"ga2_history":[{"generation":1,"best":0.0,"mean":0.0}]}', 1, 1, 30, '\x504b03042d000000000000002100a4b19faaffffffffffffffff0a001400666f726d61742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028292c207d20202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0100000000000000504b03042d0000000000000021003e9a145effffffffffffffff0a001400636f756e74732e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0100000000000000504b03042d000000000000002100a09abe92ffffffffffffffff0b0014006d616368696e652e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000504b03042d000000000000002100a09abe92ffffffffffffffff0f00140073657475705f73746172742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a0000000000000000504b03042d000000000000002100b044fdfbffffffffffffffff0e00140073657475705f74696d652e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a40771b0000000000504b03042d000000000000002100b044fdfbffffffffffffffff0900140073746172742e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a40771b0000000000504b03042d000000000000002100d5fb75b0ffffffffffffffff07001400656e642e6e70790100100088000000000000008800000000000000934e554d5059010076007b276465736372273a20273c6938272c2027666f727472616e5f6f72646572273a2046616c73652c20277368617065273a2028312c292c207d2020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020202020200a4016400000000000504b01022d032d000000000000002100a4b19faa88000000880000000a0000000000000000000000800100000000666f726d61742e6e7079504b01022d032d0000000000000021003e9a145e88000000880000000a00000000000000000000008001c4000000636f756e74732e6e7079504b01022d032d000000000000002100a09abe9288000000880000000b00000000000000000000008001880100006d616368696e652e6e7079504b01022d032d000000000000002100a09abe9288000000880000000f000000000000000000000080014d02000073657475705f73746172742e6e7079504b01022d032d000000000000002100b044fdfb88000000880000000e000000000000000000000080011603000073657475705f74696d652e6e7079504b01022d032d000000000000002100b044fdfb88000000880000000900000000000000000000008001de03000073746172742e6e7079504b01022d032d000000000000002100d5fb75b088000000880000000700000000000000000000008001a1040000656e642e6e7079504b050600000000070007008e010000620500000000');
INSERT INTO public.jobs VALUES (1, 'ee2ec454-5963-4f72-8dd9-d6e70d354fa4', '', NULL, NULL, '904da6cad8308ecb4bdb74e0e06c9ead4bc4037541acd892fc90eb05b374d13c', 'succeeded', 'minute', '2027-03-01T08:00:00+01:00', NULL, NULL, NULL, NULL, NULL, NULL, '2026-12-21 12:32:37.534585+00', '2026-12-21 12:32:37.75461+00', '2026-12-21 12:32:38.22646+00', 5, 1, 0, true, true, false, 1, 30, '{"penalty": 1.0, "setup": 1.0, "makespan": 0.0}', '{}', '[{"code": "constant_objective", "pointer": "/weights", "detail": "No schedule changes the objective, so any valid plan is as good as another. Give the lots due dates and costs, or set weights.makespan to finish early."}]');
INSERT INTO public.jobs VALUES (4, 'cfd5b706-3902-4a12-97c2-d50133f0b26a', '', NULL, NULL, 'c9ccf519fd00ba9f106bcc18f02c4107b9f000d20eab2c76e78dcfbc3c610ff9', 'succeeded', 'hour', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '2026-12-21 12:32:39.463382+00', '2026-12-21 12:32:39.615863+00', '2026-12-21 12:32:39.763252+00', 5, 1, 0, true, true, false, 1, 578029, '{"penalty": 1.0, "setup": 1.0, "makespan": 0.0}', '{}', '[{"code": "cannot_be_on_time", "pointer": "/lots/3/due", "detail": "Lot \"L4\": it is due at hour 771, but even in an empty shop it cannot end before hour 1,274. It will be late unless its due date, release or route changes."}, {"code": "cannot_be_on_time", "pointer": "/lots/7/due", "detail": "Lot \"L8\": it is due at hour 508, but even in an empty shop it cannot end before hour 560. It will be late unless its due date, release or route changes."}, {"code": "cannot_be_on_time", "pointer": "/lots/8/due", "detail": "Lot \"L9\": it is due at hour 460, but even in an empty shop it cannot end before hour 985. It will be late unless its due date, release or route changes."}]');
INSERT INTO public.jobs VALUES (5, 'a3aa3c47-153c-4680-9f3f-65216f20edfd', '', NULL, 'frozen', '904da6cad8308ecb4bdb74e0e06c9ead4bc4037541acd892fc90eb05b374d13c', 'succeeded', 'minute', '2027-03-01T08:00:00+01:00', NULL, NULL, NULL, NULL, NULL, NULL, '2026-12-21 12:32:39.86562+00', '2026-12-21 12:32:40.055746+00', '2026-12-21 12:32:40.159472+00', 5, 1, 0, true, true, false, 1, 30, '{"penalty": 1.0, "setup": 1.0, "makespan": 0.0}', '{}', '[{"code": "constant_objective", "pointer": "/weights", "detail": "No schedule changes the objective, so any valid plan is as good as another. Give the lots due dates and costs, or set weights.makespan to finish early."}]');
INSERT INTO public.jobs VALUES (3, 'd9d4e725-c0a9-4591-9250-daf910e86146', '', NULL, NULL, 'b255306e294dd8ab8387480638fdcd8155d3b5912f3a30a2f9f268e037f73a2f', 'succeeded', 'minute', '2027-03-01T08:00:00+01:00', NULL, NULL, NULL, 'd1b07e3b-9c1b-4132-8e1c-1fd339d899ef', NULL, NULL, '2026-12-21 12:32:38.403604+00', '2026-12-21 12:32:38.685581+00', '2026-12-21 12:32:39.081605+00', 5, 1, 0, false, true, false, 1, 30, '{"penalty": 1.0, "setup": 1.0, "makespan": 0.0}', '{}', '[{"code": "constant_objective", "pointer": "/weights", "detail": "No schedule changes the objective, so any valid plan is as good as another. Give the lots due dates and costs, or set weights.makespan to finish early."}]');
INSERT INTO public.jobs VALUES (2, 'a22c55c0-8e6e-4ef2-a46c-40ee8ad59be1', '', NULL, NULL, 'b255306e294dd8ab8387480638fdcd8155d3b5912f3a30a2f9f268e037f73a2f', 'succeeded', 'minute', '2027-03-01T08:00:00+01:00', NULL, NULL, NULL, 'd1b07e3b-9c1b-4132-8e1c-1fd339d899ef', NULL, NULL, '2026-12-21 12:32:38.403604+00', '2026-12-21 12:32:38.528899+00', '2026-12-21 12:32:39.375419+00', 5, 1, 0, true, true, false, 1, 30, '{"penalty": 1.0, "setup": 1.0, "makespan": 0.0}', '{}', '[{"code": "constant_objective", "pointer": "/weights", "detail": "No schedule changes the objective, so any valid plan is as good as another. Give the lots due dates and costs, or set weights.makespan to finish early."}]');
INSERT INTO public.lot_results VALUES (1, 1, 'a	b\N', 2, 0, NULL, 0, 4200000, '2027-03-01 07:00:00+00', NULL, '2027-03-01 08:10:00+00', 0, 0, 0);
INSERT INTO public.lot_results VALUES (2, 1, 'a	b\N', 2, 0, NULL, 0, 4200000, '2027-03-01 07:00:00+00', NULL, '2027-03-01 08:10:00+00', 0, 0, 0);
INSERT INTO public.lot_results VALUES (3, 1, 'a	b\N', 2, 0, NULL, 0, 4200000, '2027-03-01 07:00:00+00', NULL, '2027-03-01 08:10:00+00', 0, 0, 0);
INSERT INTO public.lot_results VALUES (4, 1, 'L1', 14, 0, 4190400000, 0, 4813200000, NULL, NULL, NULL, 0, 24220, 0);
INSERT INTO public.lot_results VALUES (4, 2, 'L2', 5, 0, 4003200000, 0, 3805200000, NULL, NULL, NULL, 1650, 0, 0);
INSERT INTO public.lot_results VALUES (4, 3, 'L3', 27, 0, 4046400000, 0, 4287600000, NULL, NULL, NULL, 0, 12663, 0);
INSERT INTO public.lot_results VALUES (4, 4, 'L4', 27, 0, 2775600000, 0, 4698000000, NULL, NULL, NULL, 0, 86508, 0);
INSERT INTO public.lot_results VALUES (4, 5, 'L5', 20, 0, 2764800000, 0, 4860000000, NULL, NULL, NULL, 0, 81480, 0);
INSERT INTO public.lot_results VALUES (4, 6, 'L6', 4, 0, 3942000000, 0, 5050800000, NULL, NULL, NULL, 0, 2464, 0);
INSERT INTO public.lot_results VALUES (4, 7, 'L7', 17, 0, 1778400000, 0, 3798000000, NULL, NULL, NULL, 0, 19074, 0);
INSERT INTO public.lot_results VALUES (4, 8, 'L8', 15, 0, 1828800000, 0, 5263200000, NULL, NULL, NULL, 0, 57240, 0);
INSERT INTO public.lot_results VALUES (4, 9, 'L9', 28, 0, 1656000000, 0, 6930000000, NULL, NULL, NULL, 0, 164080, 0);
INSERT INTO public.lot_results VALUES (4, 10, 'L10', 9, 0, 3315600000, 0, 2977200000, NULL, NULL, NULL, 5076, 0, 0);
INSERT INTO public.lot_results VALUES (4, 11, 'L11', 24, 0, 4186800000, 0, 7142400000, NULL, NULL, NULL, 0, 59112, 0);
INSERT INTO public.lot_results VALUES (4, 12, 'L12', 22, 0, 2613600000, 0, 5914800000, NULL, NULL, NULL, 0, 60522, 0);
INSERT INTO public.lot_results VALUES (5, 1, 'a	b\N', 2, 0, NULL, 0, 4200000, '2027-03-01 07:00:00+00', NULL, '2027-03-01 08:10:00+00', 0, 0, 0);
INSERT INTO public.machine_results VALUES (1, 1, 1, 'Fräse', 1800000, 1800000, 30, 1);
INSERT INTO public.machine_results VALUES (2, 1, 1, 'Fräse', 1800000, 1800000, 30, 1);
INSERT INTO public.machine_results VALUES (3, 1, 1, 'Fräse', 1800000, 1800000, 30, 1);
INSERT INTO public.machine_results VALUES (4, 1, 9, 'M1', 5601600000, 162000000, 585, 0.8069556451612904);
INSERT INTO public.machine_results VALUES (4, 2, 11, 'M2', 4683600000, 198000000, 770, 0.6834677419354839);
INSERT INTO public.machine_results VALUES (4, 3, 11, 'M3', 4129200000, 198000000, 110, 0.6058467741935484);
INSERT INTO public.machine_results VALUES (4, 4, 11, 'M4', 5324400000, 198000000, 495, 0.7731854838709677);
INSERT INTO public.machine_results VALUES (4, 5, 12, 'M5', 3700800000, 216000000, 1020, 0.5483870967741935);
INSERT INTO public.machine_results VALUES (4, 6, 12, 'M6', 3427200000, 216000000, 960, 0.5100806451612904);
INSERT INTO public.machine_results VALUES (5, 1, 1, 'Fräse', 1800000, 1800000, 30, 1);
INSERT INTO public.operations VALUES (1, 1, 1, 1, 'a	b\N', NULL, 'Fräse', NULL, 2, 0, 1800000, 1800000, 4200000, '2027-03-01 07:00:00+00', '2027-03-01 07:30:00+00', '2027-03-01 08:10:00+00');
INSERT INTO public.operations VALUES (2, 1, 1, 1, 'a	b\N', NULL, 'Fräse', NULL, 2, 0, 1800000, 1800000, 4200000, '2027-03-01 07:00:00+00', '2027-03-01 07:30:00+00', '2027-03-01 08:10:00+00');
INSERT INTO public.operations VALUES (3, 1, 1, 1, 'a	b\N', NULL, 'Fräse', NULL, 2, 0, 1800000, 1800000, 4200000, '2027-03-01 07:00:00+00', '2027-03-01 07:30:00+00', '2027-03-01 08:10:00+00');
INSERT INTO public.operations VALUES (4, 1, 1, 1, 'L8', NULL, 'M1', 'F2', 15, 0, 18000000, 18000000, 558000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 2, 1, 2, 'L3', NULL, 'M1', 'F18', 27, 558000000, 18000000, 576000000, 964800000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 3, 1, 2, 'L10', NULL, 'M1', 'F3', 9, 964800000, 18000000, 982800000, 1144800000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 4, 1, 2, 'L2', NULL, 'M1', 'F3', 5, 1162800000, 0, 1162800000, 1306800000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 5, 1, 3, 'L4', NULL, 'M1', 'F18', 27, 1458000000, 18000000, 1476000000, 2350800000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 6, 1, 4, 'L7', NULL, 'M1', 'F12', 17, 2350800000, 18000000, 2368800000, 2736000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 7, 1, 2, 'L12', NULL, 'M1', 'F12', 22, 2736000000, 0, 2736000000, 3448800000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 8, 1, 5, 'L5', NULL, 'M1', 'F10', 20, 3448800000, 18000000, 3466800000, 4042800000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 9, 1, 5, 'L1', NULL, 'M1', 'F10', 14, 4042800000, 0, 4042800000, 4194000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 10, 1, 2, 'L9', NULL, 'M1', 'F4', 28, 4194000000, 18000000, 4212000000, 4917600000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 11, 1, 6, 'L6', NULL, 'M1', 'F5', 4, 4917600000, 18000000, 4935600000, 5050800000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 12, 1, 4, 'L11', NULL, 'M1', 'F7', 24, 5050800000, 18000000, 5068800000, 5932800000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 13, 1, 1, 'L10', NULL, 'M2', 'F3', 9, 0, 18000000, 18000000, 147600000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 14, 1, 1, 'L1', NULL, 'M2', 'F10', 14, 147600000, 18000000, 165600000, 669600000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 15, 1, 1, 'L11', NULL, 'M2', 'F7', 24, 669600000, 18000000, 687600000, 774000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 16, 1, 1, 'L9', NULL, 'M2', 'F4', 28, 774000000, 18000000, 792000000, 1699200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 17, 1, 3, 'L5', NULL, 'M2', 'F10', 20, 1699200000, 18000000, 1717200000, 2437200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 18, 1, 4, 'L4', NULL, 'M2', 'F18', 27, 2437200000, 18000000, 2455200000, 2844000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 19, 1, 4, 'L3', NULL, 'M2', 'F18', 27, 2844000000, 0, 2844000000, 3232800000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 20, 1, 4, 'L2', NULL, 'M2', 'F3', 5, 3232800000, 18000000, 3250800000, 3412800000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 21, 1, 6, 'L7', NULL, 'M2', 'F12', 17, 3412800000, 18000000, 3430800000, 3798000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 22, 1, 5, 'L6', NULL, 'M2', 'F5', 4, 3960000000, 18000000, 3978000000, 4050000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 23, 1, 6, 'L8', NULL, 'M2', 'F2', 15, 4921200000, 18000000, 4939200000, 5263200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 24, 1, 6, 'L12', NULL, 'M2', 'F12', 22, 5263200000, 18000000, 5281200000, 5914800000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 25, 1, 1, 'L5', NULL, 'M3', 'F10', 20, 0, 18000000, 18000000, 234000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 26, 1, 2, 'L11', NULL, 'M3', 'F7', 24, 756000000, 18000000, 774000000, 1465200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 27, 1, 3, 'L7', NULL, 'M3', 'F12', 17, 1465200000, 18000000, 1483200000, 1728000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 28, 1, 3, 'L2', NULL, 'M3', 'F3', 5, 1728000000, 18000000, 1746000000, 1890000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 29, 1, 5, 'L10', NULL, 'M3', 'F3', 9, 2138400000, 0, 2138400000, 2462400000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 30, 1, 5, 'L4', NULL, 'M3', 'F18', 27, 2826000000, 18000000, 2844000000, 3816000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 31, 1, 4, 'L6', NULL, 'M3', 'F5', 4, 3816000000, 18000000, 3834000000, 3978000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 32, 1, 6, 'L3', NULL, 'M3', 'F18', 27, 3978000000, 18000000, 3996000000, 4287600000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 33, 1, 4, 'L12', NULL, 'M3', 'F12', 22, 4287600000, 18000000, 4305600000, 4543200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 34, 1, 6, 'L1', NULL, 'M3', 'F10', 14, 4543200000, 18000000, 4561200000, 4813200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 35, 1, 5, 'L8', NULL, 'M3', 'F2', 15, 4813200000, 18000000, 4831200000, 4939200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 36, 1, 5, 'L9', NULL, 'M3', 'F4', 28, 6109200000, 18000000, 6127200000, 6631200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 37, 1, 1, 'L7', NULL, 'M4', 'F12', 17, 0, 18000000, 18000000, 324000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 38, 1, 2, 'L4', NULL, 'M4', 'F18', 27, 874800000, 18000000, 892800000, 1476000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 39, 1, 3, 'L10', NULL, 'M4', 'F3', 9, 1476000000, 18000000, 1494000000, 1688400000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 40, 1, 3, 'L3', NULL, 'M4', 'F18', 27, 1688400000, 18000000, 1706400000, 2678400000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 41, 1, 4, 'L5', NULL, 'M4', 'F10', 20, 2678400000, 18000000, 2696400000, 3056400000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 42, 1, 4, 'L1', NULL, 'M4', 'F10', 14, 3056400000, 0, 3056400000, 3560400000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 43, 1, 3, 'L6', NULL, 'M4', 'F5', 4, 3560400000, 18000000, 3578400000, 3679200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 44, 1, 5, 'L2', NULL, 'M4', 'F3', 5, 3679200000, 18000000, 3697200000, 3787200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 45, 1, 3, 'L12', NULL, 'M4', 'F12', 22, 3787200000, 18000000, 3805200000, 4201200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 46, 1, 4, 'L8', NULL, 'M4', 'F2', 15, 4201200000, 18000000, 4219200000, 4597200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 47, 1, 3, 'L9', NULL, 'M4', 'F4', 28, 4899600000, 18000000, 4917600000, 5925600000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 48, 1, 6, 'L11', NULL, 'M4', 'F7', 24, 6692400000, 18000000, 6710400000, 7142400000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 49, 1, 1, 'L4', NULL, 'M5', 'F18', 27, 0, 18000000, 18000000, 892800000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 50, 1, 2, 'L5', NULL, 'M5', 'F10', 20, 892800000, 18000000, 910800000, 982800000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 51, 1, 1, 'L2', NULL, 'M5', 'F3', 5, 982800000, 18000000, 1000800000, 1162800000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 52, 1, 2, 'L7', NULL, 'M5', 'F12', 17, 1162800000, 18000000, 1180800000, 1303200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 53, 1, 2, 'L8', NULL, 'M5', 'F2', 15, 1303200000, 18000000, 1321200000, 1861200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 54, 1, 4, 'L10', NULL, 'M5', 'F3', 9, 1861200000, 18000000, 1879200000, 2138400000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 55, 1, 2, 'L1', NULL, 'M5', 'F10', 14, 2138400000, 18000000, 2156400000, 2408400000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 56, 1, 1, 'L12', NULL, 'M5', 'F12', 22, 2408400000, 18000000, 2426400000, 2505600000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 57, 1, 3, 'L11', NULL, 'M5', 'F7', 24, 2505600000, 18000000, 2523600000, 3128400000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 58, 1, 2, 'L6', NULL, 'M5', 'F5', 4, 3128400000, 18000000, 3146400000, 3290400000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 59, 1, 5, 'L3', NULL, 'M5', 'F18', 27, 3290400000, 18000000, 3308400000, 3697200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 60, 1, 4, 'L9', NULL, 'M5', 'F4', 28, 5907600000, 18000000, 5925600000, 6127200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 61, 1, 1, 'L6', NULL, 'M6', 'F5', 4, 0, 18000000, 18000000, 75600000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 62, 1, 1, 'L3', NULL, 'M6', 'F18', 27, 75600000, 18000000, 93600000, 288000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 63, 1, 3, 'L8', NULL, 'M6', 'F2', 15, 1843200000, 18000000, 1861200000, 1969200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 64, 1, 3, 'L1', NULL, 'M6', 'F10', 14, 2390400000, 18000000, 2408400000, 2862000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 65, 1, 6, 'L10', NULL, 'M6', 'F3', 9, 2862000000, 18000000, 2880000000, 2977200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 66, 1, 5, 'L7', NULL, 'M6', 'F12', 17, 2977200000, 18000000, 2995200000, 3178800000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 67, 1, 6, 'L2', NULL, 'M6', 'F3', 5, 3769200000, 18000000, 3787200000, 3805200000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 68, 1, 6, 'L4', NULL, 'M6', 'F18', 27, 3805200000, 18000000, 3823200000, 4698000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 69, 1, 6, 'L5', NULL, 'M6', 'F10', 20, 4698000000, 18000000, 4716000000, 4860000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 70, 1, 5, 'L12', NULL, 'M6', 'F12', 22, 4860000000, 18000000, 4878000000, 5194800000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 71, 1, 5, 'L11', NULL, 'M6', 'F7', 24, 5914800000, 18000000, 5932800000, 6710400000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (4, 72, 1, 6, 'L9', NULL, 'M6', 'F4', 28, 6710400000, 18000000, 6728400000, 6930000000, NULL, NULL, NULL);
INSERT INTO public.operations VALUES (5, 1, 1, 1, 'a	b\N', NULL, 'Fräse', NULL, 2, 0, 1800000, 1800000, 4200000, '2027-03-01 07:00:00+00', '2027-03-01 07:30:00+00', '2027-03-01 08:10:00+00');
INSERT INTO public.requests VALUES ('ee2ec454-5963-4f72-8dd9-d6e70d354fa4', 1, '\x1f8b08000000000004ff4d8f4d0e82301085ef326bd002fea54b135dba7227861468421368b19dc6a0f136dec48b390516ec66e6cd7cefcd1b5075b2f05a2170e894f628210287c26221c22c65e93e6659cc922b3b70c6481d4f5e464b924fde9a5eae8fd2b64a93d689aa515a3ae0b737a89a36cef6f77501da186fdba1a88c23ee8ead18f948f47d1178c0b371529ba79e7aba1f6300df8c8ad444db52f9b97fee11b406172622c732cf2fe4f2f0820038004f23b026fc13a2ccb99679c2d3b377b20d58cae3cb899b90c91f3605b81e1c010000');
INSERT INTO public.requests VALUES ('a22c55c0-8e6e-4ef2-a46c-40ee8ad59be1', 1, '\x1f8b08000000000004ff4d904d6ec2400c85efe275a04e286d354ba476d955770d8a06b09a1189279d1f211a719bde848b618754ea6ec6cfefbd4f1e21b99e9acc2e8181de714e0405c464436aacce2aac9e17b85a60f9812f0651d4c9f2e399447ecdc10ff4b0a1d03916ed44eeab4d11cc0803b1edd2194cb94489a49487f9dddb23c5c132185ce2a580deee5bc724aecf11dc4162dfc2f5372a49eb73e8cecdde47817992f539a9510830ab6972f027beffc53fb183799c1462495b6bcbf6b22da0f38af65762ebb4abeb7769f9ce560294b52a20783d826ecd5cff79f4527377b9d658e1c9bb7b6e292537814a33cd51010000');
INSERT INTO public.requests VALUES ('d9d4e725-c0a9-4591-9250-daf910e86146', 1, '\x1f8b08000000000004ff4d904d0e82301085ef326bd002fea54b135dba7227865499481368b14c6394701b6fe2c59ca226ee3af366def7a63d906eb0f046134868b4f184104147ca51a1422f15e93216592c92bd584921581d571ed620cb1bef6c8bd335ba5a1bd66ea82f157520fb2182469d2b6d90ab430fbae4f1ad7b3dbb40a8ac77f5bd38db8e210b31110c45f26d11cc416663a7b437f3a9797fcc0472362a68d86dcecfe1381c23a86d40fe202aa7539eef9872f58a0de80e328dc0d9705c98fae6facf137ee0cb4ee6c196f3f8d3c73761c81b988486b929010000');
INSERT INTO public.requests VALUES ('cfd5b706-3902-4a12-97c2-d50133f0b26a', 1, '\x1f8b08000000000004ff9596d16e9b401045ff659f51c4121b8c3fa04fed175415a2369191884961a91259fef7ce2c9bb0dc59c07db3adcbb073ee9d59df54df367fab4e1d6fcad4af55d1d4afb529faead45ecfbd3ae671fc1447ca5cbaaae4effa1ea9d7f274a9af157dfb7953f5591dd50fad22756987aef9284e6d6f48f7cc8ff59519de0aaeab8efba7f81e7dea13a1dfadea9f519facca7728cf57e57b94eb6c559f0a7d1ad2ff8a54d39ae25cbd94436308d78dd0bd17fdf09b7e762cc74fc4b12abb86a1f60ea0ad68caeeecffa8ad1916f97746fe6728afa6361fc47b17a9ae1d0c81a662ce217686490f57b27474812bb00d9e82bbf714ce274fc0ed7a0262091518b72708bc830feb29281c50820df6047c08c2f752bf9ba1a39ed4371d93e23cd067ad530a0b3fff10b3035b3322631613b2fd0231e021db8566e805ebcd480198225f0144373dd182170375b8340d4b08979d218c984dfe888b4b4cb8926c8117c4c3bdcccb0ff072e67902e836901f00264b8069520001e30442c00e13b1642160416276524762dcc803c4e0b09bf6d31b2061805456d804063c02ccc1577ec712b12ce300062692cbd2ed016bcccb18a3f0889138b8c5e0b4727f0052771c2f630024d02fa450ce1c4097630dc4781280d8d712cb52f738ee303ab904667337468cdf31015bdafa7012390ec84b5e0b80833c830c822701a2c0fc21a273607ccc718bc5b97b5c000b46cc2396cd88e9a53506fdcac3023276777e910210091d0224c71a6c933107a25c610e4cb3c212dbe50b4b8caaca8491f6f396e43d38254c2f5d93d04cc07e00165040bf122998b21942596193d817b07dfc3f23e901cb67c092c3c20e8393c89d0d4465b340230014904b1c905199f28025f384f121c680a56e69e044da0b7165e7dbbf7253c2f2c7786d8e93ec0578c979035c72a303ae0071e025ff577009cb2b4f962ec9d040da291d57bee6604cbc92a5a50f019377207423db051e328110d16d1e32e5600abb360f18efeb71e7ebd46d404c183d2457984f8c5178c492858841bf9218f4fb5037ab97826bc8fb6302019231075bd9b539b069e76789bd11eeff0012d8e7afd60f0000');
INSERT INTO public.requests VALUES ('a3aa3c47-153c-4680-9f3f-65216f20edfd', 1, '\x1f8b08000000000004ff4d8f4d0e82301085ef326bd002fea54b135dba7227861468421368b19dc6a0f136dec48b390516ec66e6cd7cefcd1b5075b2f05a2170e894f628210287c26221c22c65e93e6659cc922b3b70c6481d4f5e464b924fde9a5eae8fd2b64a93d689aa515a3ae0b737a89a36cef6f77501da186fdba1a88c23ee8ead18f948f47d1178c0b371529ba79e7aba1f6300df8c8ad444db52f9b97fee11b406172622c732cf2fe4f2f0820038004f23b026fc13a2ccb99679c2d3b377b20d58cae3cb899b90c91f3605b81e1c010000');
INSERT INTO public.schedule_documents VALUES (1, '\x1f8b08000000000004ff8d54db8e9b3010fd17bf36b4e6162e8f95dac73ef5ad59210393c45bb0535f366aa3fc4dffa43fd6b1810d092bb1118ac09e19cfb98c2fe459d6156f4949002268923409d2621b07c93e8b82bc6d8ba0dd4246db384df62c211ba20d335663bcb64d03d0428b8b86f75059c10daef75c580343a43215736b118db280c6010dbfd3bca4149f0f34c4ff29f78f1480715fac9227f8f41954c705eef5ec27e81313a4cce8477afb5e562dcaf0ae6a23b5c12e2f0498ab051a3f7c09c3543bffd660ec8994f1b0a998d07b5053ac34ac9bf664fd0c8de12fd8a70bbe6e4827dd113f2ec4f3c776a6deedbe61d7bf2c13869bdfa48c36a491fda903c3e52b08051d308d65fc91ad85eacc452bcfe3c22d611de5586a19f848f2bbe930730610a3b6f52bcce19d94e12ac435d2df8ff1fa747dda103485628ec3816fec08cd72237cd69836806a62873d6b8ea833c67d55fffe22dd0f4d7bdd2b74b3c25a5e8961c55979927cdc1dbc0102a764b0e12c779d7a5fe4adb0f8ceb0587e1974ef6ac7c4086be6bb5778ca8aeaae7be7ece50aa6223d0304678b09ac35bce3dab38c116eda9a4e6a1c6fe7f09189c413e5994807ce1c7fcbbef33259079797e92c68105aa3739aa39b5bd61da4e2e6d83ba5ad91a89fc6eb06b5c2ebe6a880b50804e74b4323857bc77e689614210d434a6998c7595e6c08bcb0ce4ed671b88d3c5598addd3ca2af90301c7137cb6750552dad537910fcc83158e1143bfcf353b6691ca771e17edbb8c8f2e5298f77050a77606135af7800317adaeb51c34d891edc8de72f199f18ad277a31863c7c452eafff01473c2688da050000');
INSERT INTO public.schedule_documents VALUES (2, '\x1f8b08000000000004ff8d54c98edb300cfd175d1bb7f2162fc702edb1a7de9a8121db9c44535b4ab54cd006f99bfe497fac946c274e3c800708024b2229be853a93175957bc2525698b36812c4a8386b22248d2220c8a28a541cb9e8b9042be0d932dd9106d98b11ae3b56d1a80165adc34bc87ca0a6e70bfe7c21a182295a998db8b689405340e68f89de625a5f8fb4043fc9f72ff480118f7c52a79844f9f41755ce059cf7e823e3241ca8c7ea4b7f5b26a518677551ba90d767926c05c2dd0b8f0250c53ed7cadc1d82329e3e15031a19f414db1d2b06e3a93f50b3486bf629f2ef8b2219d7457fc3813cf1fdb997ab7fb865dffb24c186e7e9332da9046f6c70e0c9757100a3a601acbf82b5b0bd5898b569ec68d5bc23acab1d432f091e477d361e60c20466deb2bcce19b94e12ac435d2df8ff1f27479da103485628ec3816fec08cd72237cd69836806a62873d6b0ea833c67d55fffe22dd0f4d7bdd2b74b3c25a5e8961c75979927c3c1dbc0102a764b0e12c779d7a5fe4adb0f8ceb0587e1974ef6ac7c4086be6bb2b3c654575d7bd73f6720753919e0182b3c504d61ade71ed59c608376d4d27358eb773f8c844e289f24ca403678ebf65df7999ac83cbcb74163408add139cdc1cd2debf6527173e89dd2d648d44fe373835ae1737350c05a0482f3a5a191c27d633f34c9b3348e734a699864e136db1078659d9dace3701b79ac305bbb79445f216138e26e964fa0aa5a5aa7f220f88163b0c22976f8ef6e89c324dc264551e4db3ca7f9f296c7b70285dbb3b09a57dc83183dedf5a8e1a6440feec5f38f8c4f8cd613bd18431e7e229797ffb41dceb9da050000');
INSERT INTO public.schedule_documents VALUES (3, '\x1f8b08000000000004ff8d54db8eda3010fd17bf165ae7c6258f95dac73ef5adac222799056f9398fab2a845fc4dffa43fd6e33881002bb11142893d339e73191fd98b2a0b59b39c8938aeb2ace2f3152d689ed2733c17e9a29aa79c6825ea6c5d52c466cc58619d41bc71554554538d452b5b2a5c272dd65bd9394b2152db42f8b598c7cb394fe63cface5739e7f87de011fec7dc3faa23c47d715aede9d367d28decb0d78a9f64f6a263f9927fe497effbaaeb3cbaaa5a2963d1e59191f0b5c8e0a32f6185aea7df86acdbb33c099b5a74e699f418abac68c63d55be5065e52bfaf4c1a7196b943fe2c79105fe36b6dc6cbea1eb5f4e7456dadf2c8f67ac52edbe212bd51984a686844199fec8da5171905dad0ec3c225e131caa1d47de02dc9efa6c34e190046e3ca33ccf0cef2e821c447a4bf1fe3e9e9f434633085169ec3c0373a8259c499f04963c612d44487ada876d019715ff5bfbfa0fba6e95ef7026ed6a8d52b1156bc9547c987dde00dea3025c18693dcc7d4f745de0a4bae0c8bf2f741d7aef64c0cb026be3bc3d3ae2baebaf7cebe5f412ae80910bc2d46b0ceca469a9e6544f869ab1a6530dedee10313694f54cf441638f3fcddf7bdcad3c7e0567936090a421b38a7daf9b915cd56696977ad57da5905fd0cae1b6885eb66a749d40082f93254a9cebfa31f9e2d78b28ab97f928447c049afa271a3757cb855fb02d9c6cf237c05c230e27e960fa48b5239af72107c2711ac31c51efff494781d2dd749b4c69366cb1855af4ec1a9b7770584db8aa89856dc523778bad7a3a48b122df91bafbf64fac4f871622f46c8c32bb83cfd07ad1ea1e3da050000');
INSERT INTO public.schedule_documents VALUES (4, '\x1f8b08000000000004ffad5bdb72dc380efd977e7652e245a4e40fd8a7992f984ab9da6d25ee59db9dedcb64b752fef705404a02488a72db7e4939525338b81f50d4efcddf87fbbbfdc3e676b3fbfed0defbc67d317da3bfd8add25f7abfd35f1eda4619f3bdb9d76ebbb9d99ccedbf3e504bf3f5d76bb6178181ee0e279ff3cdc5d5ef667b8fe78b81ce1d2f3f6dfc3e9e7f66573abface7e6d6e36bbc3e90c0b7f6f86edf169ff329ce03fce6b87f7cedbe343bcd43a6f9cc18ba7e17cf9b9b935bd6de837c7edcbe9fb70dcdc86ff1ecedba7cd6debbb46f778ff70fff7b03befff19e68baf379ba7030afdebf78694fc4301b4ff5cb62fe7fdf97f00cdde6c1e2eb0402917313eff7c1acefb03e236c6e3738fc3d3b03dc18f482cfcfceed7fee5e1f02b5e28a91500ce3a69ab75ae03a03b5dee2780e16f909b22dc1d7250cc86a930e5c17aafdf5e6f469db5d0b99d54561ad5134f6fdaf7aaac5c9b02799fc680af048929dcb6140eb3794110d7d7087db59f14d6b98f55af3ec9c74abb10b6671ea76ff13122142a47504ce5d4b40edcc455b66595bd27edc4c34d43e6fb84a8eec0e51db9e2c31a4750158d5b03cee32ab752658864ca64ef0892543984e667a8ac6cf7beb0d669aa9900aaa6720709ca557642e5a976353d7954a86c1b2aa19fa0b2b6a1345e1dd680af04a9a2b0c170e20a7ba1b01a33d9f6792237a12a7c82c2aa6f3c3dff6a8d11a0503982aaa8dc3ac850ae7227551eab75cc34f174eba8807f82caadd7851efb96daa5d2721d415554eedb24937ba1b2ee62265b47992654eef567152f68f8cd7b5319109650557456d60170ee67d508adfba874afb38adde9f7f6e4b6f129bb7a5ff102745ce18888e91b1292b1389023b495bc4b4fb54b859ec99f3ef2c5cf88eb5e059273752a23c21228a67330e5cc423a749d505a122fadc7161538af78bcb39f55af5dd36aaa0bd7eb0c004ba02a3af72a10916f40bf7f0ec72d32e740b781d6c230f0079633466c4fe701183d30dce7edee11083ffce44f0c8deffbff9e2f47fcefbfa4d1b0bed01c700783c7111e49560f5770ea00ae8f0c24dea4bf8717186714b603a4c0110772c20c07e8bb8c43c94a8c244d002109e3b51c8a0ad58bc068e4240c0ce5fe756824a7857c145848c0782dc7a27122b8d91016a3241634f747a0a4fe319a64710f059705f7c5db010ae63e330b92d80c8af9888f6ce0ba1c0c0f17ab081a8171ad0483d423030345a1123049e4a6014312969de45a22ae04c663f030cba8ebbd444be649178b8f081912315e0b21c3fd146f139a1e913134c8bc33d3401c544c239b1d72610186248cd7f2f8ed4393203050d0a5a3b07c7c080d6e02083441c47831b7cd783fe2a1ce3e571a6433199e6aa54986376017091c94305eccada3949fc35819072d9f390b67860c8eab394b0e5699714840058d093367300e8d210c8d2a7aab9a567206c0be2cad13279d70b1601da07953f103d22743b95c89657fc2dc63fda95e89430ee1c6d55d8e656e4f16a9c21c3345ab545124f4318b6114305a2a07628916061775325eca1eaa6259f3104a58c6326e7660d7d64a76ed622e55b1ace4120958c61277e9c830d6e3f43dfba858f564774a2225f15156f548c23218eb89f71318877f3330c55629d32805b3426748c23218877b119142f85e76a722b7fa10189220c188e684002298ae97195dec94553032a1533e43cf97503885e8c33e0b39a94f8a4b9142c8d29b3a09ff3f376ddc4f10c58e248cd7f2b4ee91c344bb28da7b6021536c04b26b2768561a816aaac54e0182198dc2c19da129ce0555db24a649fd048d8fd265b10f18cce7d138b44bc1e094095615cf1ac182919f042e02b20170a8c234ff3140c56a232b1fc62deb4b6bd5a6eaacd953099b29b703496712202bed4007d2bd649658a143096e64d52b26942cc10996c44959425994b09c5036ec1e0430b85bc43c84f19811ab2a987aa1891bcb4b76b1ddeca33649a6328b91b99d18466249e7c936ece7702c217cc210176f93591cbedc63662976a62a94b541db07cd391832459cf963af0869d4248353b1e8c96e901866a5e89180e580514de0ea010d5540661b1495858c2c32099a35db8c4576c9380a7e30573da25a0c4fb9ea55cd9324543656aa48e79601f58c7b6a2c911cd0f506929365c683e1ad5cbd0a6b5e85e98d2fc353ec52d5605eed52e19df2a2798c655d8a5a168353a4c355382b7458b9be5aff60b264703ac4c6e014cbb1ec51289ff7a8c43c29bf79638f4af867b1e4c81695e25821c33aecc62e794923d18b5482f6909851cab558f685044dbd16c74daa252c1647a6118b8383100c4bb1de54a1acd51b8b1296cb9f0d2fcea8fa792b1b4391d1c85a93d8658dd190846530de125602d3e1dfcc32c581fb1a3059a12109120c6f99f13681e93b09a6d8a4aa6eaa37297abe84c21b661f9a7b68510dbe2b608629b21a5962122fc9e8859f86488ddd599180f1623eb2c07daa40114d2bd1941b54d534ab0d0a5e8fd442187a3603a4e8a0c5bc09506c08d5b8492a5e661f9250b18fe2638b4eb6018a0da16a1e74de3c60e2bb56e92e83efa3c78b0577c5ddbfe02e87fb482c78cac382243849f4ac0c0baa6bab054775e17042c04307cd181e9495f12dd9a0309378835a690c6f6c50d420189062ed931d2a0522794db677145bd05257d06c2780defe3030c514af5aa59ee2f1edd222143f374b7afbc3a0141944dd2e493ea50ca2f0fa89d73ea31998847c1673bb0a26c192e6b6a953cfb86141a1dbd27bd4b9ce9459842c3449c4482765131d0a58ceebf8ca3860c1fec09c54ec9555bb248d3beb9585f1923ba9ede7c6ed124a53ee08d5e85deb082462d9348e711a87c30b374dd136b200276e5a29782461198c6fa83c939fbac434451a51f513429b9b014497e805f4fcf15ade0a3a66975ec99029124fc92212b3ac114f92b00ca65773c8044ac1bc54ec92d55c5aeb92aefe7a055e33b12197662806a7e82719c1f813d695ea7e7a6b4f92af9c8a2eaaa258735138b9b4d806668b241b69c5ba2b7328b1c74add6dc3aedd1212aab571626a2d9445e69b37e4738265add6b9405096c0c4e24309edf11c2707831c20e32f924e2568ea4d80042c27511736f44371415aceb0143bb5cce8044a5276b3add778886cc9309d219a1ec074f2957f91c15c6197b451ab06c360d9303013cc60c280c04c53649955346b9934ce204bb6815d468687ce4e333c582dae8b9a248633b2a9e2f1ec453c86ef32d2c16686a7dcb2af899d7c97311e9e5e06144e0353f4288bbb391c5031cbab8056ba36147c7af3b68887ce1d8c2f9f686661788afda91a406bfd294e458b70626b0fe6a133b5af70822f9edf619fcbd0d9bce3e5259e6580236f54c5f9736d606e78e201164eb413bf8a81b37961ebfe72de3fed4f7438100ff0758debe149b6554ee9be814ebc7b3a9ce043a2dbbfe6af56fec42467a24d603e5c74f0315d01d10a9a57b81b64fb702a2691ed3a03efddbc55bd696d67006f49369651265b15ca83503b951d77dd53d94ddb31e10b7aa36f996cebf301b82adb86af0112d9dec3c13fd4b8f34d0f0628eb8da583c96ec2b4c46d1e4e354e36077ac96d0ed48bd848229cc925c3978563ff9885f7f9364d5d761f6ea7a2e12d35c45b39d620e64f70b875f7885fa56d9f7e1c8efbf3e3331c42dd5ece07407382efdb2060e1f3b4c7e3b07dc020c38bbbc30bfe0d9a6ae581066b689c8d6a61d31832fc9fedd3653c066b3afcfdf9f0f30e969ff09bb2cd8fe1653a268b1fa7fd1a8e77f7870b1d7e699dc1ed78f89c439b0efebdd93cee61f5113e5483efd7b8dca6eb61e71e3663fbbe0305552a18c4b2afe13aa79d8aec8f3f05da5e0ff9e7f1293018ebf429049f3d67fcd40e6bc58fadbae3e866bdc848f703a5fff46ddef3805f024e0f8041972f8028ba6e0120bd6e01e4da750bc0f8d72d807a7ddd0248c1eb16c05edd750ba0b85db74041a8afac20d7eb75d73bafba500b82eb3dd45aa3beba16fb5ed1f7f03d067ce989342cae30ad83173d365d30f93e5b603b78fbf855652226e7672b5ae71affd5a42226e7670b74071fbde59826e73be3400ba684d20ab89ac9304dde7746819e6c05d4009cacb31593fb9d81da40db58d150baf33064640b26f73bdd82659888b6d1f01a32b3ececfe6c05680122334361df0b01035f1dd8f041db04cac266894e4daba65ccf56c0d6331c1ded323db0ba2d0881dd68a8fa6dbe6476798a4b81bd4d69c9ecf47489f6787aa9cfa5cc6e4f97c0f7c48dfb6af32593df5b0f0753b9df1beb8045fbcc6093dfb315da58d829cbe35d4d9ecf965838bbac73cf23e31f133f81653a478732bfbdbefe1f59dd55c42d3e0000');
INSERT INTO public.schedule_documents VALUES (5, '\x1f8b08000000000004ff8d54cd8e9b30107e175f1b5a8343021c2bb5c79e7a6b56c8c024f116ecd43f1bb5abbc4ddfa42fd6b14d1292acc44628027b663cdfcff8953caba6161da908679cb376b94ed29cb5c97255d0a4dcb26db2cab374b5cd2874db8e2c88b1dc3a83f1c6b52d40077ed18a016a2785c5f541486721466a5b73bf96d16c9d5096d0f43b2d2a4af1f94053fc3fe7fe511230ee8bd3ea009f3e83ee85c4bd81ff0473e092546bfa915ebf1fab96557a53b555c66297af04b8af05063f4209cb7537fd3660dd81542c6e6a2ecd16f4395659de9ff754f30cad152fd8a70f3e2d48affc113f5e49e46f639bcde61b76fdcb716985fd4daa6c415a351c7ab0425d4068e8811b2c138eec1cd447213b751c17ae09f328c7528f81f724bf9b0e3b6500311ad75c60c67752a5b310e7487f3fc6d3d3e96941d0149a7b0e23dfd8119a855f089f34662ca09ad8e1c0db3dea8c715ff5bfbf48f75dd341f71addacb1565022ae782b9f251f77a33740e294441b4e72e7a90f45de0a633786c5f28f41b7aef64c8cb026bebbc0d34ed637dd7b673fae602ad21321785b9cc13a2b7a6102cb18e1a7aded95c1f1f60e1f995806a2021379e4ccf3f7d877512de7c115553e098a421b744ebbf773cbfb9dd2c2ee07afb4b30af53378dda05678ddec35f00e81e07c196895f4efd80f2d182b58569465b92e8b2c5f1078e1bd3b3bc7c3b6ea5063b2f1e388b642be70c2fd281f41d78d725ee4a8f75e60b0c621f6f0a787e4cb2c632bea7f69caca374eb9bf2a50b71d4feb69c51dc8d1d2418e06ae420ce02fbc70c784c46c3e316811f3f015a93cfd07054fe51cd9050000');
INSERT INTO public.schedules VALUES (1, 0, 0, 30, 0, 30, 30, 70, 4200000, 1, '2027-03-01 07:00:00+00', 'ee2ec454-5963-4f72-8dd9-d6e70d354fa4', 'minute', 'Europe/Berlin', '{"algorithm":"auto","seed":0,"threads":2,"seconds":0.007491011000183789,"evaluations":1,"stop_reason":"optimal","lower_bound":30.0,"history":[{"seconds":0.006533539999963978,"evaluations":1,"objective":30.0}],"ga1_history":[{"generation":1,"best":30.0,"mean":30.0}],"ga2_history":[{"generation":1,"best":0.0,"mean":0.0}]}');
INSERT INTO public.schedules VALUES (2, 0, 0, 30, 0, 30, 30, 70, 4200000, 1, '2027-03-01 07:00:00+00', 'd9d4e725-c0a9-4591-9250-daf910e86146', 'minute', 'Europe/Berlin', '{"algorithm":"auto","seed":0,"threads":2,"seconds":0.004875338000147167,"evaluations":1,"stop_reason":"optimal","lower_bound":30.0,"history":[{"seconds":0.004314164999868808,"evaluations":1,"objective":30.0}],"ga1_history":[{"generation":1,"best":30.0,"mean":30.0}],"ga2_history":[{"generation":1,"best":0.0,"mean":0.0}]}');
INSERT INTO public.schedules VALUES (3, 0, 0, 30, 0, 30, 30, 70, 4200000, 1, '2027-03-01 07:00:00+00', 'a22c55c0-8e6e-4ef2-a46c-40ee8ad59be1', 'minute', 'Europe/Berlin', '{"algorithm":"auto","seed":0,"threads":2,"seconds":0.005603820000033011,"evaluations":2,"stop_reason":"optimal","lower_bound":30.0,"history":[{"seconds":0.002917931999945722,"evaluations":1,"objective":30.0}],"ga1_history":[{"generation":1,"best":30.0,"mean":30.0}],"ga2_history":[{"generation":1,"best":0.0,"mean":0.0}]}');
INSERT INTO public.schedules VALUES (4, 6726, 567363, 3940, 0, 578029, 578029, 1984, 7142400000, 72, NULL, 'cfd5b706-3902-4a12-97c2-d50133f0b26a', 'hour', 'UTC', '{"algorithm":"auto","seed":0,"threads":1,"seconds":0.02178742800015243,"evaluations":381,"stop_reason":"generations","lower_bound":256397.0095238095,"history":[{"seconds":0.008969746999810013,"evaluations":1,"objective":862611.0},{"seconds":0.010492907999832823,"evaluations":381,"objective":578029.0}],"ga1_history":[{"generation":1,"best":578029.0,"mean":578029.0},{"generation":2,"best":578029.0,"mean":578029.0},{"generation":3,"best":578029.0,"mean":578029.0},{"generation":4,"best":578029.0,"mean":578029.0},{"generation":5,"best":578029.0,"mean":578029.0},{"generation":6,"best":578029.0,"mean":578029.0},{"generation":7,"best":578029.0,"mean":578029.0},{"generation":8,"best":578029.0,"mean":578029.0},{"generation":9,"best":578029.0,"mean":578029.0},{"generation":10,"best":578029.0,"mean":578029.0}],"ga2_history":[{"generation":1,"best":671820.0,"mean":783931.65},{"generation":2,"best":640394.0,"mean":735690.4},{"generation":3,"best":640394.0,"mean":748119.15},{"generation":4,"best":640394.0,"mean":756607.3},{"generation":5,"best":640394.0,"mean":728865.4},{"generation":6,"best":636039.0,"mean":712162.35},{"generation":7,"best":631569.0,"mean":739774.05},{"generation":8,"best":630958.0,"mean":728764.5},{"generation":9,"best":625811.0,"mean":750237.4},{"generation":10,"best":625811.0,"mean":721658.3},{"generation":11,"best":605450.0,"mean":728496.2},{"generation":12,"best":605450.0,"mean":736171.85},{"generation":13,"best":605450.0,"mean":736660.55},{"generation":14,"best":605450.0,"mean":713153.55},{"generation":15,"best":605450.0,"mean":727125.95},{"generation":16,"best":605450.0,"mean":711606.45},{"generation":17,"best":574089.0,"mean":704610.7},{"generation":18,"best":574089.0,"mean":723499.15},{"generation":19,"best":574089.0,"mean":741122.4},{"generation":20,"best":574089.0,"mean":738615.0}]}');
INSERT INTO public.schedules VALUES (5, 0, 0, 30, 0, 30, 30, 70, 4200000, 1, '2027-03-01 07:00:00+00', 'a3aa3c47-153c-4680-9f3f-65216f20edfd', 'minute', 'Europe/Berlin', '{"algorithm":"auto","seed":0,"threads":2,"seconds":0.00833832899979825,"evaluations":1,"stop_reason":"optimal","lower_bound":30.0,"history":[{"seconds":0.005422360000011395,"evaluations":1,"objective":30.0}],"ga1_history":[{"generation":1,"best":30.0,"mean":30.0}],"ga2_history":[{"generation":1,"best":0.0,"mean":0.0}]}');
INSERT INTO public.studies VALUES (1, 'd1b07e3b-9c1b-4132-8e1c-1fd339d899ef', '', NULL, NULL, 'b255306e294dd8ab8387480638fdcd8155d3b5912f3a30a2f9f268e037f73a2f', '2026-12-21 12:32:38.403604+00', '{"penalty": 1.0, "setup": 1.0, "makespan": 0.0}');
INSERT INTO public.sublots VALUES (1, 1, 1, 'a	b\N', 2, 4200000, 0, 0, '2027-03-01 08:10:00+00');
INSERT INTO public.sublots VALUES (2, 1, 1, 'a	b\N', 2, 4200000, 0, 0, '2027-03-01 08:10:00+00');
INSERT INTO public.sublots VALUES (3, 1, 1, 'a	b\N', 2, 4200000, 0, 0, '2027-03-01 08:10:00+00');
INSERT INTO public.sublots VALUES (4, 1, 1, 'L1', 14, 4813200000, 0, 622800000, NULL);
INSERT INTO public.sublots VALUES (4, 2, 1, 'L2', 5, 3805200000, 198000000, 0, NULL);
INSERT INTO public.sublots VALUES (4, 3, 1, 'L3', 27, 4287600000, 0, 241200000, NULL);
INSERT INTO public.sublots VALUES (4, 4, 1, 'L4', 27, 4698000000, 0, 1922400000, NULL);
INSERT INTO public.sublots VALUES (4, 5, 1, 'L5', 20, 4860000000, 0, 2095200000, NULL);
INSERT INTO public.sublots VALUES (4, 6, 1, 'L6', 4, 5050800000, 0, 1108800000, NULL);
INSERT INTO public.sublots VALUES (4, 7, 1, 'L7', 17, 3798000000, 0, 2019600000, NULL);
INSERT INTO public.sublots VALUES (4, 8, 1, 'L8', 15, 5263200000, 0, 3434400000, NULL);
INSERT INTO public.sublots VALUES (4, 9, 1, 'L9', 28, 6930000000, 0, 5274000000, NULL);
INSERT INTO public.sublots VALUES (4, 10, 1, 'L10', 9, 2977200000, 338400000, 0, NULL);
INSERT INTO public.sublots VALUES (4, 11, 1, 'L11', 24, 7142400000, 0, 2955600000, NULL);
INSERT INTO public.sublots VALUES (4, 12, 1, 'L12', 22, 5914800000, 0, 3301200000, NULL);
INSERT INTO public.sublots VALUES (5, 1, 1, 'a	b\N', 2, 4200000, 0, 0, '2027-03-01 08:10:00+00');
INSERT INTO public.tallies VALUES ('succeeded', '1.0', 1, 0.84652);
INSERT INTO public.tallies VALUES ('succeeded', '0.5', 4, 1.118989);
SELECT pg_catalog.setval('public.jobs_number_seq', 5, true);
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
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT pk_jobs PRIMARY KEY (number);
ALTER TABLE ONLY public.lot_results
    ADD CONSTRAINT pk_lot_results PRIMARY KEY (schedule_id, "position");
ALTER TABLE ONLY public.machine_results
    ADD CONSTRAINT pk_machine_results PRIMARY KEY (schedule_id, "position");
ALTER TABLE ONLY public.operations
    ADD CONSTRAINT pk_operations PRIMARY KEY (schedule_id, "position");
ALTER TABLE ONLY public.requests
    ADD CONSTRAINT pk_requests PRIMARY KEY (job_id);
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
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT fk_jobs_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.lot_results
    ADD CONSTRAINT fk_lot_results_schedule_id FOREIGN KEY (schedule_id) REFERENCES public.schedules(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.machine_results
    ADD CONSTRAINT fk_machine_results_schedule_id FOREIGN KEY (schedule_id) REFERENCES public.schedules(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.operations
    ADD CONSTRAINT fk_operations_schedule_id FOREIGN KEY (schedule_id) REFERENCES public.schedules(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.requests
    ADD CONSTRAINT fk_requests_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.schedule_documents
    ADD CONSTRAINT fk_schedule_documents_schedule_id FOREIGN KEY (schedule_id) REFERENCES public.schedules(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT fk_schedules_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sublots
    ADD CONSTRAINT fk_sublots_schedule_id FOREIGN KEY (schedule_id) REFERENCES public.schedules(id) ON DELETE CASCADE;
