namespace FatigueGrpc.Server.Mapping;

/// <summary>Fills a message's optional number only with a real one, so that no NaN or infinity reaches a client.</summary>
internal static class OptionalNumbers
{
    public static void IfFinite(this double? value, Action<double> set) => (value ?? double.NaN).IfFinite(set);

    public static void IfFinite(this double value, Action<double> set)
    {
        if (double.IsFinite(value))
        {
            set(value);
        }
    }
}
