namespace MetaFFI.Idl.Dotnet;

/// <summary>What made a successful extraction less than complete. The modules' tags say the same.</summary>
public sealed class ExtractionReport
{
    internal ExtractionReport(IReadOnlyList<string> warnings, IReadOnlyList<string> unresolvedAssemblies) =>
        (Warnings, UnresolvedAssemblies) = (warnings, unresolvedAssemblies);

    /// <summary>One line for each problem, such as damaged documentation.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The assemblies that were needed and not found. Their enums and delegates are plain handles.</summary>
    public IReadOnlyList<string> UnresolvedAssemblies { get; }
}
