using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Arguments;

/// <summary>What a host's list is where a parameter takes any object, and which collections it fits best.</summary>
internal enum ListKind : byte
{
    /// <summary>MetaFFI's one kind of list.</summary>
    Array,

    /// <summary>A <c>byte[]</c> first, and a list of numbers only if nothing takes that.</summary>
    Bytes,
    List,
    Tuple,
    Set,

    /// <summary>Its items are tuples of a key and a value.</summary>
    Map,
}

/// <summary>A host's list, which converts as a collection expression does, and as a tuple if it is short.</summary>
/// <param name="Kind">What the host says that it is.</param>
/// <param name="Items">Each in its place where <paramref name="IsWhole"/>, else one for each kind of item.</param>
/// <param name="IsWhole">Whether it is short enough to be a tuple.</param>
internal sealed record ListArgument(ListKind Kind, Items<Argument> Items, bool IsWhole) : Argument
{
    public const int LongestTuple = 7;

    public override Type? Type => Kind == ListKind.Bytes ? typeof(byte[]) : null;

    /// <summary>What it is where the parameter says nothing: for a type parameter, or <c>object</c>.</summary>
    public Type NaturalType => Kind switch
    {
        ListKind.Bytes => typeof(byte[]),
        ListKind.Array => CommonTypes.OfAll(Items.All.Select(NaturalTypeOf)).MakeArrayType(),
        ListKind.Set => typeof(HashSet<object>),
        ListKind.Map => HasTextKeys ? typeof(Dictionary<string, object>) : typeof(Dictionary<object, object>),
        ListKind.Tuple when IsWhole && Items.Count > 0 => TypeFacts.TupleOf([.. Items.All.Select(TypeInTuple)]),
        _ => typeof(List<object>),
    };

    private bool HasTextKeys => Array.TrueForAll(Items.All, pair => pair is ListArgument entry && entry.Items[0].Type == typeof(string));

    /// <summary>Null where nothing tells.</summary>
    public static Type? NaturalTypeOf(Argument argument) =>
        argument is ListArgument list ? list.NaturalType : argument.Type?.NearestVisible;

    private static Type TypeInTuple(Argument item) => NaturalTypeOf(item) ?? typeof(object);
}
