using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Cli.Reading;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Cli.Stubs;

/// <summary>A checker takes the first overload that fits, and a Python value fits more than one type, so the narrowest go first.</summary>
internal static class OverloadOrder
{
    private static readonly string[] Values = ["bool", "enum", "int", "float", "Decimal", "str"];
    private static readonly Comparer<int[]> ByRanks = Comparer<int[]>.Create((first, second) => first.AsSpan().SequenceCompareTo(second));

    /// <summary>Above the number of ancestors that any class can have, so that a derived class goes before its base.</summary>
    private const int Classes = 2 * Limits.Supertypes;

    public static Overload[] Sort(IEnumerable<Overload> overloads, TypeCatalog catalog)
    {
        Overload[] all = [.. overloads];
        int[] RanksOf(Overload overload) => Array.ConvertAll(overload.Parameters, each => RankOf(each.Type.WithoutMark, catalog));
        return all.Length < 2 ? all : [.. all.OrderBy(RanksOf, ByRanks)];
    }

    private static int RankOf(TypeName type, TypeCatalog catalog)
    {
        StubType? @class = catalog.ClassOf(type);
        string? value = @class?.Is(ClassKinds.Enum) == true ? "enum" : WellKnown.PythonTypeOfKeyword(type.Name);
        return (value, @class) switch
        {
            ("object", _) => Classes + 4,
            ({ }, _) => Array.IndexOf(Values, value),
            (_, null) => Classes + 3,
            _ when @class.Is(ClassKinds.Delegate) => Classes + RankOfResult(@class),
            _ => Classes - @class.Ancestry.Order.Length,
        };

        // Any function fits a delegate with no result, and a coroutine fits one whose result is a type parameter.
        int RankOfResult(StubType @delegate) => @delegate.Members.Methods.GetValueOrDefault("Invoke") is [{ Results: [var result, ..] }]
            ? WellKnown.IsTask(@delegate.On(type, result).WithoutMark) ? 0 : 1
            : 2;
    }
}
