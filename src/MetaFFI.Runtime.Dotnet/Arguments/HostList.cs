using MetaFFI.Runtime.Dotnet.Errors;

namespace MetaFFI.Runtime.Dotnet.Arguments;

/// <summary>
/// A list that crosses by value. As an argument it has no .NET type until a parameter gives it one.
/// Its items are an array of numbers or bools, or else of objects.
/// </summary>
internal sealed class HostList(Array items, ListKind kind = ListKind.Array) : HostValue
{
    public const int MostDepth = 64;

    public Array Items => items;

    public ListKind Kind => kind;

    public int Count => items.Length;

    public override Argument Argument => field ??= Describe();

    public override string Description => kind switch
    {
        ListKind.Tuple => $"a tuple of {Count} items",
        ListKind.Set => $"a set of {Count} items",
        ListKind.Map => $"a dict of {Count} items",
        _ => $"a list of {Count} items",
    };

    public object? this[int index] => items is object?[] objects ? objects[index] : ArrayItems.Get(items, index);

    public static ValueException TooDeep() => new($"the list holds itself, or is nested deeper than the limit of {MostDepth} levels");

    private static Argument[] SamplesOf<T>(T[] integers) where T : struct, System.Numerics.IBinaryInteger<T> =>
        Merge([Argument.Of(integers.Min()), Argument.Of(integers.Max())]);

    private static Argument[] SamplesOf(double[] reals)
    {
        NumberRange range = NumberRange.All;
        foreach (double real in reals)
        {
            range &= Numbers.RangeOf(real);
        }

        return [new LiteralArgument(typeof(double), range)];
    }

    /// <summary>Literals of one type become one, with the range that they all have.</summary>
    private static Argument[] Merge(IEnumerable<Argument> all)
    {
        var merged = new List<Argument>();
        foreach (Argument item in all.Distinct())
        {
            int alike = item is LiteralArgument ? merged.FindIndex(each => each is LiteralArgument && each.Type == item.Type) : -1;
            if (alike >= 0 && (merged[alike], item) is (LiteralArgument first, LiteralArgument second))
            {
                merged[alike] = first with { Range = first.Range & second.Range };
            }
            else
            {
                merged.Add(item);
            }
        }

        return [.. merged];
    }

    private ListArgument Describe()
    {
        bool isShort = Count <= ListArgument.LongestTuple && kind is not (ListKind.Set or ListKind.Map);
        Type type = items.GetType();
        if (type == typeof(byte[]))
        {
            return new ListArgument(ListKind.Bytes, new([new LiteralArgument(typeof(byte), Numbers.RangeOf(byte.MaxValue))]), false);
        }

        // Java's bytes are signed, so an array of them stands for one of ours.
        if (type == typeof(sbyte[]))
        {
            NumberRange range = Numbers.RangeOf(sbyte.MinValue) | NumberRange.Byte;
            return new ListArgument(kind, new([new LiteralArgument(typeof(int), range)]), false);
        }

        return new ListArgument(kind, new(isShort ? [.. EachItem()] : Samples()), isShort);
    }

    private Argument[] Samples() => items switch
    {
        { Length: 0 } => [],
        double[] reals => SamplesOf(reals),
        _ when items.GetType() == typeof(int[]) => SamplesOf((int[])items),
        _ when items.GetType() == typeof(long[]) => SamplesOf((long[])items),
        _ => Merge(EachItem()),
    };

    private IEnumerable<Argument> EachItem()
    {
        Argument? last = null;
        for (int i = 0; i < Count; i++)
        {
            object? item = this[i];
            last = last?.Describes(item) == true ? last : Argument.Of(item);
            yield return last;
        }
    }
}
