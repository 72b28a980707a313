using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Support;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>What the first pass keeps of a class, or with no class, of a module's own functions and globals.</summary>
internal sealed class FlatSurvey
{
    /// <summary>A larger class spans many modules, and is kept so that it is not read again for each.</summary>
    private const int MostMembersReadAgain = 2000;

    public FlatSurvey(IdlModule module, IdlClassEntry? entry, FlatNames names, OutputMeter meter)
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
            long before = source.BytesRead;
            (FlatItem[] items, int omitted) = source.Flatten(index);
            long bytes = source.BytesRead - before;
            meter.Add(bytes);
            Costs[index] = items.Length == 0 ? 0 : FlatModule.ExtraCostOf(bytes);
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

    /// <summary>For each member, the room that it takes in a module.</summary>
    public int[] Costs { get; }

    public ulong[] Claims { get; }

    public int Omitted { get; }

    // Apart from the constructor, whose other closure would otherwise keep every source alive too.
    private static Func<FlatSource> Constant(FlatSource source) => () => source;
}
