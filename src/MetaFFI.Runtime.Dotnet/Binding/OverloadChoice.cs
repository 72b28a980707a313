using MetaFFI.Runtime.Dotnet.Abi;
using MetaFFI.Runtime.Dotnet.Signatures;
using MetaFFI.Runtime.Dotnet.Values;

namespace MetaFFI.Runtime.Dotnet.Binding;

/// <summary>Picks among overloads by the declared types, for a path that has no signature.</summary>
internal sealed class OverloadChoice(DeclaredType[] parameters, DeclaredType[] results)
{
    private const int Same = 0;

    /// <summary>The IDL declares it so, but C# would take the plainer type: an int before an enum, an array before a span.</summary>
    private const int Alike = 1;
    private const int Convertible = 1000;
    private const int Impossible = 1_000_000;

    /// <summary>Several where they fit alike, none where none fits. Candidates of a nearer class come first.</summary>
    public List<Callee> BestOf(List<Callee> candidates)
    {
        Callee[] visible = [.. candidates.Where(callee => !candidates.Exists(other => Hides(other, callee)))];
        int least = visible.Min(CostOf);
        return least >= Impossible ? [] : [.. visible.Where(callee => CostOf(callee) == least)];
    }

    private static bool Hides(Callee nearer, Callee farther) =>
        nearer.Owner != farther.Owner && nearer.Owner?.IsAssignableTo(farther.Owner) == true
        && nearer.Parameters.Select(each => (each.Type, each.Passing))
        .SequenceEqual(farther.Parameters.Select(each => (each.Type, each.Passing)));

    private static int CostOf(CallValue value, DeclaredType declared)
    {
        HostType natural = HostTypes.Of(value.Carrier);
        HostType element = declared.Type.Element switch
        {
            { IsString: true } => HostType.String8,
            { IsChar: true } => HostType.Char16,
            HostType.Size => HostType.UInt64,
            var other => other,
        };
        bool hasSameShape = natural.IsArray == declared.Type.IsArray
            && (declared.Dimensions <= 0 || declared.Dimensions == HostTypes.DimensionsOf(value.Carrier));
        if (declared.Alias?.Replace("global::", "", StringComparison.Ordinal) == CSharpNames.Of(value.Type))
        {
            return -Convertible;
        }

        if (natural.Element == element && hasSameShape)
        {
            bool isPlain = !value.Type.IsEnum && !value.Type.IsSpan && value.Type != typeof(nint) && value.Type != typeof(nuint);
            return isPlain ? Same : Alike;
        }

        bool isCompatible = declared.Type == HostType.Handle
            ? natural is HostType.Any
            : HostTypes.AreCompatible(value.Carrier, declared.Type);
        return isCompatible ? Convertible : Impossible;
    }

    private int CostOf(Callee callee)
    {
        if (!callee.Takes(parameters.Length) || results.Length > callee.Outputs.Length || callee.Obstacle() is not null)
        {
            return Impossible;
        }

        int skipped = callee.Instance is null ? 0 : 1;
        int leftOut = callee.Inputs.Length - parameters.Length + callee.Outputs.Length - results.Length;
        int ofParameters = callee.Inputs.Zip(parameters, CostOf).Skip(skipped).Sum();
        int ofResults = callee.Outputs.Zip(results, CostOf).Sum();
        return Math.Max(ofParameters, ofResults) > Impossible / 2 ? Impossible : ofParameters + ofResults + (leftOut * Alike);
    }
}
