using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Inputs.Packages;
using NuGet.Frameworks;

namespace MetaFFI.Idl.Dotnet.Inputs.Assemblies;

/// <summary>Chooses among the copies of one assembly in a folder. docs/inputs.md gives the rule.</summary>
internal static class AssemblyCopies
{
    public static NuGetFramework FrameworkOf(LoadedModule copy)
    {
        NuGetFramework framework = Frameworks.Parse(copy.Manifest.TargetFramework ?? "");
        if (copy.Manifest.TargetPlatform is { } platform && framework.Version.Major >= 5)
        {
            return Frameworks.Parse($"{Frameworks.FolderNameOf(framework)}-{platform}") is { IsUnsupported: false } whole
                ? whole
                : framework;
        }

        // Before .NET Framework 4 nothing said what an assembly was built for.
        bool isOld =
            framework.IsUnsupported && copy.Manifest.References.Any(reference => reference is { Name: "mscorlib", Version.Major: > 0 });
        return isOld ? FrameworkConstants.CommonFrameworks.Net35 : framework;
    }

    public static LoadedModule Choose(
        IReadOnlyList<(TreeEntry Entry, LoadedModule Loaded)> copies, NuGetFramework? requested, string[] runtimes)
    {
        if (copies.Count == 1)
        {
            return copies[0].Loaded;
        }

        NuGetFramework best = Frameworks.Best([.. copies.Select(copy => FrameworkOf(copy.Loaded)).Distinct()]).Build;
        return copies
            .OrderBy(copy => requested is not null && FrameworkOf(copy.Loaded) != requested)
            .ThenBy(copy => copy.Loaded.Manifest.IsReferenceAssembly)
            .ThenBy(copy => IsUnder(copy.Entry, "obj"))
            .ThenByDescending(copy => copy.Loaded.Manifest.Version)
            .ThenBy(copy => FrameworkOf(copy.Loaded) != best)
            .ThenBy(copy => IsUnder(copy.Entry, "Debug"))
            .ThenByDescending(
                copy => IsUnder(copy.Entry, "runtimes") ? (runtimes.Any(runtime => IsUnder(copy.Entry, runtime)) ? 1 : -1) : 0)
            .ThenBy(copy => copy.Entry.File.Beside(Path.ChangeExtension(copy.Entry.File.Name, ".xml")) is null)
            .ThenBy(copy => copy.Entry.Segments.Length)
            .First().Loaded;
    }

    private static bool IsUnder(TreeEntry entry, string folder) => entry.Segments.Contains(folder, StringComparer.OrdinalIgnoreCase);
}
