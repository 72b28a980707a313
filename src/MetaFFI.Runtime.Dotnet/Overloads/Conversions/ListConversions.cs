using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Arguments;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Overloads;

/// <summary>A host's list fits what a collection expression does, and a tuple or a pair of its length.</summary>
internal static class ListConversions
{
    public static Conversion? Find(ListArgument list, Type target)
    {
        Type plain = target.Plain;
        if (IsTupleOrPair(plain))
        {
            return FindTuple(list, target);
        }

        if (CollectionTypes.MakerOf(plain) is { } maker && FitOfItems(list, plain, maker) is { } fit)
        {
            return new Conversion(ConversionKind.Collection, target, fit);
        }

        Type natural = list.NaturalType;
        bool isTakenWhole = StandardConversions.IsReferenceOrBoxing(natural, target) && !target.IsGenericType && !target.IsArray;
        Fit? asObjects = isTakenWhole ? FitOfRows(list, typeof(object), rank: 1) : null;
        return asObjects is null ? null : new Conversion(ConversionKind.Natural, target, Fit.Unsaid) { Via = natural };
    }

    public static bool IsTupleOrPair(Type type) =>
        type.IsGenericType && (type.Definition == typeof(KeyValuePair<,>) || type.IsAssignableTo(typeof(ITuple)));

    public static Fit Worse(Fit first, Fit second) => first > second ? first : second;

    private static Fit? FitOfItems(ListArgument list, Type target, CollectionMaker maker)
    {
        if (list.Kind == ListKind.Map)
        {
            return maker.Item.Definition == typeof(KeyValuePair<,>) ? FitOfEntries(list, maker.Item) : null;
        }

        // A host says with the kind of its list what C# says with new.
        Fit ofKind = list.Kind switch
        {
            ListKind.Bytes or ListKind.Tuple => Fit.Unsaid,
            ListKind.Set when maker.Concrete.Definition == typeof(HashSet<>) => Fit.CSharp,
            _ => maker.Fit,
        };
        return FitOfRows(list, maker.Item, target.IsArray ? target.GetArrayRank() : 1) is { } fit ? Worse(fit, ofKind) : null;
    }

    private static Fit? FitOfEntries(ListArgument map, Type pair) =>
        WorstOf(map.Items.All.Select(entry => FitOfParts((ListArgument)entry, pair.GenericTypeArguments)));

    private static Fit? FitOfRows(ListArgument list, Type item, int rank) => WorstOf(list.Items.All.Select(each => each switch
    {
        _ when rank == 1 => ImplicitConversions.Find(each, item)?.Fit,
        ListArgument row => FitOfRows(row, item, rank - 1),
        _ => null,
    }));

    private static Conversion? FindTuple(ListArgument list, Type target)
    {
        Type[] parts = target.Plain.GenericTypeArguments;
        if (!list.IsWhole || list.Items.Count != parts.Length || FitOfParts(list, parts) is not { } fit)
        {
            return null;
        }

        Fit ofKind = list.Kind != ListKind.Tuple ? Fit.Lenient : target.Plain.IsValueTuple ? Fit.CSharp : Fit.Unsaid;
        return new Conversion(ConversionKind.Tuple, target, Worse(fit, ofKind));
    }

    private static Fit? FitOfParts(ListArgument tuple, Type[] parts) =>
        WorstOf(tuple.Items.All.Zip(parts, (item, part) => ImplicitConversions.Find(item, part)?.Fit));

    /// <summary>Null where one does not fit at all.</summary>
    private static Fit? WorstOf(IEnumerable<Fit?> fits)
    {
        Fit worst = Fit.CSharp;
        foreach (Fit? fit in fits)
        {
            if (fit is null)
            {
                return null;
            }

            worst = Worse(worst, fit.Value);
        }

        return worst;
    }
}
