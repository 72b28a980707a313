using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>What the first pass keeps of a class, or with no class, of a module's own functions and globals.</summary>
internal sealed class FlatSurvey
{
    /// <summary>A larger class spans many modules, and is kept so that it is not read again for each.</summary>
    private const int MostMembersReadAgain = 2000;

    public FlatSurvey(IdlModule module, IdlClassEntry? entry, FlatNames names)
    {
        Func<FlatSource> read = () => entry is null ? FlatSource.OfGlobals(module) : FlatSource.Of(entry.Build());
        FlatSource source = read();
        var claims = new List<ulong>();
        Module = module;
        Namespace = entry?.Word().Namespace ?? "";
        Open = source.Count > MostMembersReadAgain ? Constant(source) : read;
        Costs = new int[source.Count];
        for (int index = 0; index < Costs.Length; index++)
        {
            (FlatItem[] items, int omitted) = source.Flatten(index);
            Omitted += omitted;
            foreach (FlatItem item in items)
            {
                Costs[index] += item.Callables.Sum(FlatModule.JavaBytesOf);
                claims.AddRange(names.ClaimsOf(item));
            }
        }

        Claims = [.. claims];
    }

    public IdlModule Module { get; }

    public string Namespace { get; }

    public Func<FlatSource> Open { get; }

    /// <summary>For each member, the bytes of Java that load it.</summary>
    public int[] Costs { get; }

    public ulong[] Claims { get; }

    public int Omitted { get; }

    // Apart from the constructor, whose other closure would otherwise keep every source alive too.
    private static Func<FlatSource> Constant(FlatSource source) => () => source;
}
