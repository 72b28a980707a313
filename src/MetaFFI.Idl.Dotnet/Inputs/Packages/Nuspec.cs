using MetaFFI.Idl.Dotnet.Bounds;
using MetaFFI.Idl.Dotnet.Memory;
using MetaFFI.Idl.Dotnet.Text;
using NuGet.Frameworks;
using NuGet.Versioning;

namespace MetaFFI.Idl.Dotnet.Inputs.Packages;

internal sealed record PackageDependency(string Id, VersionRange Range)
{
    public override string ToString() => $"{Id} {Range.MinVersion}".TrimEnd();
}

/// <summary>The dependencies that a package declares.</summary>
internal sealed class Nuspec
{
    private readonly List<(NuGetFramework Framework, List<PackageDependency> Dependencies)> _groups = [(NuGetFramework.AnyFramework, [])];

    /// <summary>Reads as much as is well-formed: dependencies are a help, never a need.</summary>
    public static Nuspec Read(InputFile? file, Action<string> warn)
    {
        var nuspec = new Nuspec();
        try
        {
            if (file is not null)
            {
                using NativeBuffer content = file.ReadAll(Limits.ManifestBytes);
                nuspec.Parse(TextEncoding.ToUtf8(content.Memory).Span);
            }
        }
        catch (Exception error) when (error is ExtractionException or MalformedXmlException)
        {
            warn(error is ExtractionException ? error.Message : $"{file?.Name}: {error.Message}");
        }

        return nuspec;
    }

    public IReadOnlyList<PackageDependency> DependenciesFor(NuGetFramework target)
    {
        NuGetFramework nearest = Frameworks.Nearest(target, _groups.Select(group => group.Framework)) ?? NuGetFramework.AnyFramework;
        return [.. _groups.Where(group => group.Framework == nearest).SelectMany(group => group.Dependencies)];
    }

    public IReadOnlyList<PackageDependency> AllDependencies =>
        [.. _groups.SelectMany(group => group.Dependencies).DistinctBy(dependency => dependency.Id)];

    private void Parse(ReadOnlySpan<byte> xml)
    {
        var tokens = new XmlTokenizer(xml);
        while (tokens.Read())
        {
            if (tokens.IsStart("group"u8))
            {
                _groups.Add(
                    (tokens.Attribute("targetFramework"u8) is { Length: > 0 } name ? Frameworks.Parse(name) : NuGetFramework.AnyFramework, []));
            }
            else if (tokens.IsStart("dependency"u8) && tokens.Attribute("id"u8) is { } id)
            {
                VersionRange range = VersionRange.TryParse(tokens.Attribute("version"u8) ?? "", out VersionRange? parsed)
                    ? parsed
                    : VersionRange.All;
                _groups[^1].Dependencies.Add(new PackageDependency(id, range));
            }
        }
    }
}
