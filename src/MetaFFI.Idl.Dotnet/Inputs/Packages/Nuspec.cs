using System.Text;
using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Text;
using NuGet.Frameworks;
using NuGet.Versioning;

namespace MetaFFI.Idl.Dotnet.Inputs.Packages;

/// <summary>Which kinds of a dependency's files reach the consumer.</summary>
[Flags]
internal enum AssetFlow
{
    None = 0,
    Compile = 1,
    Runtime = 2,
    Native = 4,
    All = Compile | Runtime | Native,
}

internal sealed record PackageDependency(string Id, VersionRange Range, AssetFlow Flow)
{
    public override string ToString() => $"{Id} {Range.MinVersion}".TrimEnd();
}

/// <summary>The dependencies that a package declares, and which of its assemblies are its API.</summary>
internal sealed class Nuspec
{
    private readonly Groups<PackageDependency> _dependencies = new();
    private readonly Groups<string> _references = new();

    public IReadOnlyList<PackageDependency> AllDependencies => [.. _dependencies.All.DistinctBy(dependency => dependency.Id)];

    public bool HasFrameworkReferences { get; private set; }

    public NuGetVersion? Version { get; private set; }

    /// <summary>Reads as much as is well-formed: dependencies are a help, never a need.</summary>
    public static Nuspec Read(InputFile? file, Action<string> warn)
    {
        var nuspec = new Nuspec();
        file?.ReadSettings(text => nuspec.Parse(text.Span), warn);
        return nuspec;
    }

    public IReadOnlyList<PackageDependency> DependenciesFor(NuGetFramework consumer) =>
        Frameworks.WithFallbacks(consumer).Select(_dependencies.For).FirstOrDefault(group => group is not null) ?? [];

    /// <summary>File names; null where every assembly counts.</summary>
    public IReadOnlySet<string>? ReferencesFor(NuGetFramework consumer) =>
        _references.For(consumer)?.ToHashSet(StringComparer.OrdinalIgnoreCase);

    private static AssetFlow FlowOf(string? list, AssetFlow whenAbsent) =>
        list?.Split(',', StringSplitOptions.TrimEntries).Aggregate(
            AssetFlow.None, (flow, name) => flow | (Enum.TryParse(name, ignoreCase: true, out AssetFlow each) ? each : 0)) ?? whenAbsent;

    private void Parse(ReadOnlySpan<byte> xml)
    {
        var tokens = new XmlTokenizer(xml);
        Action<string?>? startGroup = null;
        while (tokens.Read())
        {
            HasFrameworkReferences |= tokens.IsStart("frameworkReference"u8);
            if (tokens.Value.SequenceEqual("dependencies"u8) || tokens.Value.SequenceEqual("references"u8))
            {
                // Other lists have groups too.
                bool opens = tokens is { Token: XmlToken.Start, IsEmptyElement: false };
                startGroup = !opens ? null : tokens.IsStart("references"u8) ? _references.Start : _dependencies.Start;
            }
            else if (tokens.IsStart("version"u8) && Version is null && tokens.Read())
            {
                Version = NuGetVersion.TryParse(Encoding.UTF8.GetString(tokens.Value).Trim(), out NuGetVersion? version) ? version : null;
            }
            else if (tokens.IsStart("group"u8))
            {
                startGroup?.Invoke(tokens.Attribute("targetFramework"u8));
            }
            else if (tokens.IsStart("dependency"u8) && tokens.Attribute("id"u8) is { } id)
            {
                _ = VersionRange.TryParse(tokens.Attribute("version"u8) ?? "", out VersionRange? range);
                AssetFlow flow = FlowOf(tokens.Attribute("include"u8), AssetFlow.All) & ~FlowOf(tokens.Attribute("exclude"u8), 0);
                _dependencies.Add(new PackageDependency(id, range ?? VersionRange.All, flow));
            }
            else if (tokens.IsStart("reference"u8) && tokens.Attribute("file"u8) is { } file)
            {
                _references.Add(file);
            }
        }
    }

    /// <summary>A list by framework. What stands outside any group is for all of them.</summary>
    private sealed class Groups<T>
    {
        private readonly List<(NuGetFramework Framework, List<T> Items)> _groups = [];

        public IEnumerable<T> All => _groups.SelectMany(group => group.Items);

        public void Start(string? framework) =>
            _groups.Add((framework is null ? NuGetFramework.AnyFramework : Frameworks.Parse(framework), []));

        public void Add(T item)
        {
            if (_groups.Count == 0)
            {
                Start(null);
            }

            _groups[^1].Items.Add(item);
        }

        public List<T>? For(NuGetFramework consumer) =>
            _groups.Count > 0 && Frameworks.Nearest(consumer, _groups.Select(group => group.Framework)) is { } nearest
                ? [.. _groups.Where(group => group.Framework == nearest).SelectMany(group => group.Items)]
                : null;
    }
}
