namespace MetaFFI.Runtime.Dotnet.Values;

/// <summary>A hash of all that decides which types a value converts to, so that the decision can be kept.</summary>
internal static class ValueShape
{
    /// <summary>A list converts to a tuple of its length, so up to here the length and the order count.</summary>
    private const int LongestTuple = 7;

    public static ulong Of(object? value) => value switch
    {
        null => 1,
        string text => text.Length == 1 ? 2UL : 3UL,
        HostList list => OfList(list),
        HostFunction function => Combine(Combine(4, (ulong)function.Arity.Fewest), (ulong)function.Arity.Most),
        _ => Combine((ulong)value.GetType().TypeHandle.Value, Numbers.IsNumber(value) ? (ulong)Numbers.RangeOf(value) : 0),
    };

    public static ulong Combine(ulong first, ulong second)
    {
        ulong high = Math.BigMul(first ^ 0x9E3779B97F4A7C15, second ^ 0xD1B54A32D192ED03, out ulong low);
        return high ^ low;
    }

    private static ulong OfList(HostList list)
    {
        ulong shape = (ulong)list.Items.GetType().TypeHandle.Value;
        if (list.Count <= LongestTuple)
        {
            return Enumerable.Range(0, list.Count).Aggregate(shape, (sofar, index) => Combine(sofar, Of(list[index])));
        }

        return list.Samples().Aggregate(~shape, (sofar, sample) => sofar + Combine(5, Of(sample)));
    }
}
