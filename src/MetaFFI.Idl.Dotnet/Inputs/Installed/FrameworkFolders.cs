using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Inputs.Packages;
using NuGet.Frameworks;
using NuGet.Versioning;

namespace MetaFFI.Idl.Dotnet.Inputs.Installed;

/// <summary>The frameworks that an input may have been compiled against: those installed, and the packs that the SDK restores.</summary>
internal sealed class FrameworkFolders
{
    private static readonly string[] UsualPacks = ["Microsoft.NETCore.App", "Microsoft.AspNetCore.App", "Microsoft.WindowsDesktop.App"];

    private readonly Installation _machine;
    private readonly PackageCache _cache;
    private readonly NuGetFramework _builtFor;
    private readonly Lazy<string[]> _usual;
    private readonly Lazy<string[]> _others;
    private readonly Lazy<string[]> _ofDotnetFramework;

    public FrameworkFolders(Installation installation, PackageCache cache, NuGetFramework builtFor)
    {
        _machine = installation;
        _cache = cache;
        _builtFor = builtFor;
        IEnumerable<string> restored = UsualPacks.Where(IsNotInstalled).SelectMany(product => Packs(product + ".Ref"));
        _usual = new(() => [.. installation.SharedFrameworks, .. restored]);
        _others = new(() => [.. installation.ReferencePacks, .. Packs("*.Ref"), .. Packs("Microsoft.*.Ref.*")]);
        _ofDotnetFramework = new(FindDotnetFramework);
    }

    /// <summary>Several of these may have an assembly of one name, as the base framework has a facade for WindowsBase.</summary>
    public IReadOnlyList<string> Usual => _usual.Value;

    /// <summary>Finding these lists the whole cache, so they are for a name that is nowhere else.</summary>
    public IReadOnlyList<string> Others => _others.Value;

    /// <summary>For an input that was built for .NET Framework, whose types the modern one has only in part.</summary>
    public IReadOnlyList<string> OfDotnetFramework => _ofDotnetFramework.Value;

    /// <summary>The reference pack that documents a file of a shared framework, in whichever installation.</summary>
    public string? ReferencePackFor(string assemblyPath)
    {
        if (new FileInfo(assemblyPath).Directory is not { Parent.Parent: { Parent: { } root } shared } folder
            || !shared.Name.Equals("shared", Folders.PathComparison) || !NuGetVersion.TryParse(folder.Name, out NuGetVersion? version))
        {
            return null;
        }

        string pack = folder.Parent.Name + ".Ref";
        IEnumerable<string> homes =
            _cache.Roots.Select(each => Path.Join(each, pack.ToLowerInvariant())).Prepend(Path.Join(root.FullName, "packs", pack));
        return Installation.AssembliesOfPack(
            homes.Select(home => Installation.NewestVersion(home, version)).FirstOrDefault(found => found is not null));
    }

    /// <summary>The SDK prunes such a package from the graph, and a restore never fetches it.</summary>
    public bool Provides(PackageDependency dependency) =>
        _machine.SharedFrameworks is [var framework, ..]
        && _builtFor.Framework != FrameworkConstants.FrameworkIdentifiers.Net
        && PackageCache.IsValidId(dependency.Id)
        && File.Exists(Path.Join(framework, dependency.Id + ".dll"))
        && (dependency.Range.MinVersion?.Major ?? 0) <= NuGetVersion.Parse(Path.GetFileName(framework)).Major;

    private bool IsNotInstalled(string product) =>
        !_machine.SharedFrameworks.Any(folder => Path.GetFileName(Path.GetDirectoryName(folder)) == product);

    /// <summary>Of the input's own version of .NET, where that is there.</summary>
    private IEnumerable<string> Packs(string pattern)
    {
        var version = new NuGetVersion(_builtFor.Version);
        IEnumerable<string> homes = pattern.Contains('*')
            ? _cache.Roots.SelectMany(root => Folders.Subfolders(root, pattern))
            : _cache.Roots.Select(root => Path.Join(root, pattern.ToLowerInvariant()));
        IEnumerable<string> installed = _machine.DotnetRoot is { } dotnet ? Folders.Subfolders(Path.Join(dotnet, "packs"), pattern) : [];
        return installed.Concat(homes)
            .Select(home => Installation.NewestVersion(home, version) ?? Installation.NewestVersion(home))
            .Select(Installation.AssembliesOfPack).OfType<string>();
    }

    /// <summary>The input's own version, else the lowest later one, else the latest.</summary>
    private string[] FindDotnetFramework()
    {
        if (_builtFor.Framework != FrameworkConstants.FrameworkIdentifiers.Net)
        {
            return [];
        }

        IEnumerable<string> homes =
            _cache.Roots.SelectMany(root => Folders.Subfolders(root, "microsoft.netframework.referenceassemblies.*"))
            .Select(pack => Installation.NewestVersion(pack)).OfType<string>().Select(pack => Path.Join(pack, "build", ".NETFramework"));
        if (_machine.Variables.Folder("ProgramFiles(x86)") is { } programs)
        {
            homes = homes.Append(Path.Join(programs, "Reference Assemblies", "Microsoft", "Framework", ".NETFramework"));
        }

        (Version Version, string Folder)[] packs = [.. homes.SelectMany(home => Folders.Subfolders(home, "v*"))
            .Select(folder => (Version: Frameworks.Parse($".NETFramework,Version={Path.GetFileName(folder)}").Version, folder))
            .OrderBy(pack => pack.Version)];
        string? best =
            packs.Where(pack => pack.Version >= _builtFor.Version).Concat(packs.Reverse()).Select(pack => pack.Folder).FirstOrDefault();
        return best is null ? [] : [best, Path.Join(best, "Facades")];
    }
}
