namespace FatigueGrpc.Files.Columns;

/// <summary>What the user said with <c>--column</c>: a signal's channel, and the roles of columns.</summary>
internal sealed class ColumnChoices
{
    private const string Roles =
        "max, min, peak, amplitude, range, mean, ratio, cycles, log-cycles, total-cycles, runout, failed, specimen, strength, time, "
        + "frequency or ignore";

    private readonly List<(Role Role, int Block, bool IsTotal, string Name)> _assignments = [];

    public ColumnChoices(ReadOptions options)
    {
        foreach (var choice in options.Columns)
        {
            if (choice.Split('=', 2) is [var word, var name] && RoleOf(word) is (not Role.None, _) role)
            {
                var isTotal = role.Role == Role.Cycles && Heading.Parse(word).IsCalled("total-cycles");
                _assignments.Add((role.Role, role.Block, isTotal, name));
            }
            else
            {
                Channel = Channel is null ? choice : throw new BadInputException(
                    $"--column names two channels, {Wording.Quote(Channel)} and {Wording.Quote(choice)}. A signal is one channel.");
            }
        }
    }

    public string? Channel { get; }

    public static BadInputException NotAnAssignment(string choice) =>
        new($"--column {Wording.Quote(choice)} does not say what the column holds. Write --column ROLE=NAME, with a role of {Roles}.");

    /// <summary>The columns that a name or a number means.</summary>
    public static List<Column> Matches(IReadOnlyList<Column> columns, string name)
    {
        Func<Column, bool>[] fromStrictToLoose =
        [
            column => column.Heading.Text == name,
            column => $"{column.Index + 1}" == name,
            column => column.Heading.IsCalled(name),
        ];
        return fromStrictToLoose.Select(test => columns.Where(test).ToList()).FirstOrDefault(found => found.Count > 0, []);
    }

    public static Column Find(IReadOnlyList<Column> columns, string name, string source) => Matches(columns, name) switch
    {
        [var only] => only,
        [] => throw new BadInputException(
            $"{source} has no column {Wording.Quote(name)}. Give --column one of these, by name or number: {Column.List(columns)}."
            + (name.Contains('=') ? $" Before an = must stand {Roles}." : "")),
        var several => throw new BadInputException(
            $"{source} has several columns called {Wording.Quote(name)}. Give --column the number of one: {Column.List(several)}."),
    };

    /// <summary>The columns with their roles as given. Names that match nothing are passed over, as this may not be the header.</summary>
    public Column[] Apply(IReadOnlyList<Column> columns)
    {
        var assigned = columns.ToArray();
        foreach (var (role, block, isTotal, name) in _assignments)
        {
            if (Matches(columns, name) is [var column])
            {
                assigned[column.Index] = column with { Role = role, Block = block, IsAssigned = true, IsRunningTotal = isTotal };
            }
        }

        return assigned;
    }

    public void RequireAllIn(IReadOnlyList<Column> columns, string source)
    {
        var named = _assignments.Select(assignment => Find(columns, assignment.Name, source));
        if (named.GroupBy(column => column).FirstOrDefault(uses => uses.Count() > 1) is { } twice)
        {
            throw new BadInputException($"--column gives {twice.Key.Label} two roles. Give it one.");
        }
    }

    private static (Role Role, int Block) RoleOf(string word)
    {
        var heading = Heading.Parse(word);
        return word.Equals("ignore", StringComparison.OrdinalIgnoreCase) ? (Role.Ignored, 0) : (heading.Role, heading.Block);
    }
}
