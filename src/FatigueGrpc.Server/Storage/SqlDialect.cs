namespace FatigueGrpc.Server.Storage;

/// <summary>The pieces of SQL that differ between the databases.</summary>
internal sealed record SqlDialect
{
    public static SqlDialect Sqlite { get; } = new()
    {
        Name = "TEXT",
        Bytes = "BLOB",
        HasSchema = "SELECT count(*) FROM sqlite_schema WHERE name = 'fatigue_schema'",
        JoinJournal = "unhex(group_concat(hex(entry), '' ORDER BY from_position))",
        Ids = "(SELECT value FROM json_each(@ids))",
        BeginSnapshot = "BEGIN DEFERRED",
    };

    public static SqlDialect Postgres { get; } = new()
    {
        Name = "TEXT COLLATE \"C\"",
        Bytes = "BYTEA",
        HasSchema = "SELECT count(*) FROM pg_tables WHERE tablename = 'fatigue_schema' AND schemaname = ANY (current_schemas(false))",
        JoinJournal = "string_agg(entry, ''::bytea ORDER BY from_position)",
        Ids = "(SELECT json_array_elements_text(@ids::json))",
        BeginSnapshot = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
        LockSchema = "SELECT pg_advisory_xact_lock(hashtext('fatigue_schema'))",
        // Room on each page lets a new version of a state stay beside the old one, which spares the index.
        TuneVersion2 = "ALTER TABLE fatigue_states SET (fillfactor = 25)",
    };

    /// <summary>The type of a text that sorts by its UTF-8 bytes.</summary>
    public required string Name { get; init; }

    /// <summary>The type of binary data.</summary>
    public required string Bytes { get; init; }

    /// <summary>A query that gives 1 where the table of the schema's version exists, and 0 elsewhere.</summary>
    public required string HasSchema { get; init; }

    /// <summary>An aggregate that joins a journal's entries in order.</summary>
    public required string JoinJournal { get; init; }

    /// <summary>A subquery over the texts of the JSON array @ids.</summary>
    public required string Ids { get; init; }

    /// <summary>Begins a transaction that sees the database at one moment, and holds up no writer.</summary>
    public required string BeginSnapshot { get; init; }

    /// <summary>A statement that keeps other servers from migrating, where beginning a transaction does not.</summary>
    public string? LockSchema { get; init; }

    /// <summary>Storage parameters for the tables of version 2.</summary>
    public string TuneVersion2 { get; init; } = "";
}
