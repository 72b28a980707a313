using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Support;

namespace MetaFFI.Idl.Dotnet.Mapping.Estimates;

/// <summary>A lower bound on the IDL of types. What they share is measured once, so it is quick however large that IDL is.</summary>
internal static class OutputEstimate
{
    /// <summary>Stops counting once it is past the limit, so the cheapest parts go first.</summary>
    public static long Of(IReadOnlyList<DefinedType> types, ExtractionOptions options, TypeHierarchy hierarchy, DocLookup? docs)
    {
        var tables = new TableEstimate();
        var prose = new ProseEstimate(docs);
        var inherited = new InheritedEstimate(hierarchy, member => tables.Of(member) + prose.Of(member));
        bool writesClasses = options.Layout != IdlLayout.Flat;
        Func<DefinedType, long>[] parts =
        [
            tables.OfMembers,
            type => writesClasses ? TableEstimate.OfSupertypes(type) + prose.Of(type) : 0,
            type => options.Inherited ? inherited.Of(type) : 0,
            prose.OfMembers,
        ];

        long total = 0;
        foreach (Func<DefinedType, long> part in parts)
        {
            for (int i = 0; i < types.Count && total <= Limits.OutputBytes; i++)
            {
                total += UnlessDamaged(part, types[i]);
            }
        }

        return total;
    }

    private static long UnlessDamaged(Func<DefinedType, long> measure, DefinedType type)
    {
        try
        {
            return measure(type);
        }
        catch (Exception error) when (Damage.Is(error))
        {
            // The mapping meets it too, and says which member it is in.
            return 0;
        }
    }
}
