using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Values;

/// <summary>
/// A list that crosses by value. As an argument it has no .NET type until a parameter gives it one.
/// Its items are an array of numbers or bools, or else of objects.
/// </summary>
internal sealed class HostList(Array items)
{
    public const int MostDepth = 64;

    public Array Items => items;

    public int Count => items.Length;

    public object? this[int index] => items is object?[] objects ? objects[index] : ArrayItems.Get(items, index);

    /// <summary>Items that stand for all the others: whatever type holds these holds them all.</summary>
    public IEnumerable<object?> Samples() => items switch
    {
        { Length: 0 } => [],
        object?[] objects => objects.DistinctBy(ValueShape.Of),
        bool[] => [false],
        _ when items.GetType() == typeof(byte[]) => [((byte[])items).Max()],
        _ when items.GetType() == typeof(long[]) => [((long[])items).Min(), ((long[])items).Max()],
        double[] reals => SamplesOf(reals),
        _ => items.Cast<object?>().DistinctBy(ValueShape.Of),
    };

    /// <summary>What it is where a parameter takes any object: <c>long[]</c>, <c>string[]</c> or, if mixed, <c>object[]</c>.</summary>
    public Array ToArray()
    {
        if (items is not object?[] objects)
        {
            return items;
        }

        object?[] plain = Array.ConvertAll(objects, item => Conversions.Convert(item, typeof(object)));
        Type? common = plain.FirstOrDefault()?.GetType();
        bool isByValue = common is not null && (common.IsPrimitive || common.IsArray || common == typeof(string));
        if (!isByValue || common is null || !Array.TrueForAll(plain, item => item?.GetType() == common))
        {
            return plain;
        }

        var typed = Array.CreateInstance(common, plain.Length);
        Array.Copy(plain, typed, plain.Length);
        return typed;
    }

    /// <summary>The type that C# would infer for the items, or null where nothing tells.</summary>
    public Type? LiteralItemType()
    {
        if (items is not object?[] && items.GetType() != typeof(long[]))
        {
            return items.GetType().Element;
        }

        Type[] types = [.. Samples().Select(LiteralTypeOf).OfType<Type>().Distinct()];
        return types.Length == 0 ? null : CommonType(types);
    }

    public static Type? LiteralTypeOf(object? value) => value switch
    {
        null or HostFunction => null,
        HostList list => (list.LiteralItemType() ?? typeof(object)).MakeArrayType(),
        _ => Numbers.AsLiteral(value).GetType().AndSupertypes().First(type => type.IsVisible),
    };

    /// <summary>The one among them that holds all the others, else their nearest shared base class.</summary>
    public static Type CommonType(Type[] types) =>
        types.Concat(types[0].AndSupertypes())
            .FirstOrDefault(wide => types.All(type => wide.IsAssignableFrom(type) || Numbers.Widens(type, wide))) ?? typeof(object);

    private static List<object?> SamplesOf(double[] reals)
    {
        IEnumerable<double> finite = reals.Where(double.IsFinite).DefaultIfEmpty();
        List<object?> samples = [finite.Min(), finite.Max()];
        samples.AddRange(reals.Where(real => !double.IsInteger(real)).Take(1).Cast<object?>());
        samples.AddRange(reals.Where(real => !double.IsFinite(real)).Take(1).Cast<object?>());
        return samples;
    }
}
