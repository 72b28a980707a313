using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Inputs.Installed;
using MetaFFI.Idl.Dotnet.Inputs.Packages;
using MetaFFI.Idl.Dotnet.Metadata;
using NuGet.Frameworks;

namespace MetaFFI.Idl.Dotnet.Inputs.Assemblies;

/// <summary>Loads the assemblies among a set of files, one copy of each.</summary>
internal static class TreeAssemblies
{
    /// <summary>The caller disposes of the modules that are returned.</summary>
    public static List<LoadedModule> Load(
        FileTree tree, string? framework, Installation installation, IModuleLocator locator, Action<string> warn)
    {
        var all = new List<(TreeEntry Entry, LoadedModule Loaded)>();
        List<LoadedModule> chosen = [];
        try
        {
            foreach (TreeEntry entry in tree.Entries.Where(entry => entry.LooksLikeAssembly || entry.HasExtension(".wasm", ".webcil")))
            {
                if (LoadOrPassOver(entry, locator, warn) is { } loaded)
                {
                    all.Add((entry, loaded));
                }
            }

            NuGetFramework? requested = framework is null || all.Count == 0
                ? null
                : Requested(framework, tree, all.Select(copy => copy.Loaded));

            // A module file's types come with the assembly that it is part of.
            HashSet<string> moduleFiles = [.. all.SelectMany(copy => copy.Loaded.Manifest.ModuleFiles)];
            chosen = [.. all
                .Where(
                    copy =>
                        !copy.Loaded.Manifest.IsSatellite
                            && (copy.Loaded.Manifest.Version is not null || !moduleFiles.Contains(copy.Entry.File.Name)))
                .GroupBy(copy => copy.Loaded.Module.AssemblyName, StringComparer.OrdinalIgnoreCase)
                .Select(copies => AssemblyCopies.Choose([.. copies], requested, installation.Runtimes))];
            return chosen;
        }
        finally
        {
            foreach (LoadedModule unused in all.Select(copy => copy.Loaded).Except(chosen))
            {
                unused.Module.Dispose();
            }
        }
    }

    private static LoadedModule? LoadOrPassOver(TreeEntry entry, IModuleLocator locator, Action<string> warn)
    {
        try
        {
            (LoadedModule? loaded, FileKind kind) = ModuleLoader.Load(entry.File, locator);
            if (loaded is null && !kind.IsNative() && (entry.LooksLikeAssembly || kind == FileKind.Webcil))
            {
                warn($"{entry.RelativePath} was passed over: {WrongFile.Explain(entry.File, kind)}");
            }

            return loaded;
        }
        catch (ExtractionException error) when (error.InnerException is FileNotFoundException or NotARegularFileException)
        {
            // A dangling link or a pipe is no assembly, damaged or not.
            warn($"{entry.RelativePath} was passed over: {FileProblem.Describe(error.InnerException)}");
            return null;
        }
    }

    private static NuGetFramework Requested(string framework, FileTree tree, IEnumerable<LoadedModule> copies)
    {
        NuGetFramework requested = Frameworks.Parse(framework);
        NuGetFramework[] offered = [.. copies.Select(AssemblyCopies.FrameworkOf).Where(each => each.IsSpecificFramework).Distinct()];
        return Array.Find(offered, each => Frameworks.IsMeantBy(each, requested))
            ?? throw Frameworks.NotOffered(tree.Path, framework, offered.Select(Frameworks.FolderNameOf));
    }
}
