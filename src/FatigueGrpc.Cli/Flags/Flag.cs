using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using FatigueGrpc.Cli.Output;

namespace FatigueGrpc.Cli.Flags;

/// <summary>The kinds of flags and arguments. The server checks whether a value makes sense.</summary>
internal static class Flag
{
    public static Argument<string> Argument(string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        argument.Validators.Add(RefuseFlagAsValue);
        return argument;
    }

    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string> Text(string name, string value, string description, params string[] aliases)
    {
        var option = new Option<string>(name, aliases) { Description = description, HelpName = value };
        option.Validators.Add(RefuseFlagAsValue);
        return option;
    }

    public static Option<double?> Number(string name, string value, string description) =>
        One<double?>(name, value, description, (text, result) => ParseNumber(name, text, result));

    public static Option<double[]> Numbers(string name, string value, string description) =>
        Many(name, value, description, (text, result) => ParseNumber(name, text, result));

    public static Option<int?> Whole(string name, string value, string description) =>
        One<int?>(name, value, description, (text, result) => int.TryParse(text, CultureInfo.InvariantCulture, out var number)
            ? number
            : Refuse<int>(result, $"{name} takes a whole number, not \"{text}\"."));

    public static Option<long?> Position(string name, string description) => One<long?>(
        name, "POSITION", description, (text, result) => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var at)
            ? at
            : Refuse<long>(result, $"{name} takes a whole number from 0 up, not \"{text}\"."));

    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum =>
        One<T?>(name, "NAME", $"{description} One of: {EnumName.List<T>()}.", (text, result) => ParseChoice<T>(name, text, result));

    public static Option<T[]> Choices<T>(string name, string description)
        where T : struct, Enum =>
        Many(name, "NAME", $"{description} Any of: {EnumName.List<T>()}.", (text, result) => ParseChoice<T>(name, text, result));

    /// <summary>Values such as <c>beta=2</c>, each name once.</summary>
    public static Option<KeyValuePair<string, T>[]> Pairs<T>(string name, string description, Func<string, ArgumentResult, T> parse)
    {
        var option = Many(name, "NAME=VALUE", description, (text, result) => text.Split('=', 2) is [{ Length: > 0 } key, var value]
            ? KeyValuePair.Create(key, parse(value, result))
            : Refuse<KeyValuePair<string, T>>(result, $"{name} takes NAME=VALUE, not \"{text}\"."));
        option.Validators.Add(result =>
        {
            if (result.Tokens.CountBy(token => token.Value.Split('=')[0]).FirstOrDefault(key => key.Value > 1).Key is { } twice)
            {
                result.AddError($"{name} names {twice} twice.");
            }
        });
        return option;
    }

    // The usual parser would read "0,5" as 5, and would accept NaN.
    public static double ParseNumber(string name, string text, ArgumentResult result) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : Refuse<double>(result, $"{name} takes a number such as 0.5 or 1e6, not \"{text}\".");

    private static T ParseChoice<T>(string name, string text, ArgumentResult result)
        where T : struct, Enum =>
        EnumName.Parse<T>(text) ?? Refuse<T>(result, $"{name} cannot be \"{text}\". Choose from: {EnumName.List<T>()}.");

    private static Option<T> One<T>(string name, string value, string description, Func<string, ArgumentResult, T> parse) =>
        new(name) { Description = description, HelpName = value, CustomParser = result => parse(result.Tokens[0].Value, result) };

    private static Option<T[]> Many<T>(string name, string value, string description, Func<string, ArgumentResult, T> parse) => new(name)
    {
        Description = description,
        HelpName = $"{value}...",
        Arity = ArgumentArity.OneOrMore,
        AllowMultipleArgumentsPerToken = true,
        CustomParser = result => [.. result.Tokens.Select(token => parse(token.Value, result))],
    };

    private static void RefuseFlagAsValue(SymbolResult result)
    {
        if (result.Tokens is [{ Value: ['-', '-', ..] flag }])
        {
            result.AddError($"There is no flag {flag}.");
        }
    }

    private static T Refuse<T>(ArgumentResult result, string message)
        where T : struct
    {
        result.AddError(message);
        return default;
    }
}
