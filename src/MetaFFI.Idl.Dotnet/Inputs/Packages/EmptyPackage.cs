using MetaFFI.Idl.Dotnet.Inputs.Files;

namespace MetaFFI.Idl.Dotnet.Inputs.Packages;

/// <summary>Says why a package has nothing to extract.</summary>
internal static class EmptyPackage
{
    /// <summary>One of native code or translations depends on the library that it serves, and does not stand for it.</summary>
    public static bool MayBringOthers(Package package) =>
        !package.HasAssemblies
        && !package.Tree.Entries.Any(entry => IsUnder(entry, "runtimes") || (IsUnder(entry, "lib") && entry.LooksLikeSatellite));

    public static ExtractionException Explain(Package package, Nuspec nuspec)
    {
        IReadOnlyList<TreeEntry> entries = package.Tree.Entries;
        TreeEntry[] binaries = [.. entries.Where(entry => entry.LooksLikeAssembly || entry.HasExtension(".so", ".dylib", ".a", ".lib"))];
        string dependencies = string.Join(", ", nuspec.AllDependencies);
        string reason = binaries switch
        {
            _ when binaries.Any(entry => IsUnder(entry, "analyzers")) => "it holds only analyzers, which run inside the compiler",
            [_, ..] when binaries.All(entry => entry.LooksLikeSatellite) => "it holds only satellite assemblies (translated resources)",
            _ when package.HasAssemblies || binaries.Any(entry => !entry.LooksLikeAssembly || entry.Segments.Contains("native")) =>
                "it holds only native libraries",
            [var first, ..] =>
                $"its assemblies, such as {first.RelativePath}, are tools or build tasks and not under lib/ or ref/; unpack it and pass "
                    + "one of them",
            _ when dependencies.Length > 0 =>
                "it is a meta-package, and no package beneath it in the cache has an API ('metaffi-idl-dotnet restore' gets them)",
            _ when entries.Any(entry => entry.Segments[^1] == "_._") =>
                "it holds only placeholders (_._), as its types are part of the framework",
            _ => "it holds no assemblies",
        };
        return ExtractionException.For(
            package.Tree.Path, $"nothing to extract: {reason}{(dependencies.Length > 0 ? $"; it depends on {dependencies}" : "")}");
    }

    private static bool IsUnder(TreeEntry entry, string folder) => entry.Segments[0].Equals(folder, StringComparison.OrdinalIgnoreCase);
}
