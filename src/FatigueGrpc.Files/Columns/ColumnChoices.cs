namespace FatigueGrpc.Files.Columns;

/// <summary>What the user has said about columns: a signal's channels, and the roles of columns.</summary>
internal sealed class ColumnChoices
{
    private const string RoleNames =
        "max, min, peak, amplitude, range, mean, ratio, cycles, log-cycles, total-cycles, runout, failed, specimen, material, strength, "
        + "time, frequency, from, to, range-from, range-to, mean-from, mean-to, psd or ignore";

    private readonly List<(Role Role, int Block, bool IsTotal, string Name)> _assignments = [];
    private readonly List<string> _channels = [];
    private readonly bool _readsStrain;

    public ColumnChoices(ReadOptions options)
    {
        _readsStrain = options.ModulusMpa is not null;
        foreach (var choice in options.Columns)
        {
            if (choice.Split('=', 2) is [var word, var name] && RoleOf(word) is (not Role.None, _) role)
            {
                var isTotal = role.Role == Role.Cycles && (Heading.Parse(word).Terms & (Terms.Total | Terms.Cumulative)) != 0;
                _assignments.Add((role.Role, role.Block, isTotal, name));
            }
            else
            {
                _channels.Add(choice);
            }
        }
    }

    /// <summary>The choices that name no role.</summary>
    public IReadOnlyList<string> Channels => _channels;

    public string? Channel => _channels.FirstOrDefault();

    public static BadInputException NotAnAssignment(string choice) => new(
        $"--column {Wording.Quote(choice)} does not say what the column holds. Write --column ROLE=NAME, with a role of {RoleNames}.");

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
            + (name.Contains('=') ? $" Before an = must stand {RoleNames}." : "")),
        var several => throw new BadInputException(
            $"{source} has several columns called {Wording.Quote(name)}. Give --column the number of one: {Column.List(several)}."),
    };

    /// <summary>The columns with their roles as given. A name that matches nothing is skipped, as this may not be the header.</summary>
    public Column[] Apply(IReadOnlyList<Column> columns)
    {
        var assigned = columns
            .Select(column => _readsStrain && column.Heading.StrainRole is not Role.None and var role
                ? column with { Role = role }
                : column)
            .ToArray();
        foreach (var (role, block, isTotal, name) in _assignments)
        {
            if (Matches(columns, name) is [var column])
            {
                var heading = role == Role.Cycles ? column.Heading.AsCycles() : column.Heading;
                assigned[column.Index] = new Column(column.Index, heading)
                {
                    Role = role,
                    Block = block,
                    IsAssigned = true,
                    IsRunningTotal = isTotal,
                };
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
