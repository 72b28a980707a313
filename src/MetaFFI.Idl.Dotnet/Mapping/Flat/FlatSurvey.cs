using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Support;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>What the first pass keeps of a class, or with no class, of a module's own functions and globals.</summary>
internal sealed class FlatSurvey
{
    /// <summary>A larger class spans many modules, and is kept so that it is not read again for each.</summary>
    private const int MostMembersReadAgain = 2000;

    private readonly int? _classIndex;
    private readonly FlatSource? _kept;

    public FlatSurvey(IdlModule module, int? classIndex, FlatNames names, OutputMeter meter)
    {
        (Module, _classIndex) = (module, classIndex);
        FlatSource source = Open();
        var claims = new List<ulong>();
        Namespace = classIndex is { } position ? module.Classes[position].Word().Namespace ?? "" : "";
        _kept = source.Count > MostMembersReadAgain ? source : null;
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

    /// <summary>For each member, the room that it takes in a module.</summary>
    public int[] Costs { get; }

    public ulong[] Claims { get; }

    public int Omitted { get; }

    public FlatSource Open() =>
        _kept ?? (_classIndex is { } index ? FlatSource.Of(Module.Classes[index].Build()) : FlatSource.OfGlobals(Module));
}
