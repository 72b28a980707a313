using NuGet.Frameworks;

namespace MetaFFI.Idl.Dotnet.Inputs.Packages;

/// <summary>Chooses among target frameworks and runtimes by NuGet's rules.</summary>
internal static class Frameworks
{
    /// <summary>NuGet compares each framework with every other. No real package has a tenth of this.</summary>
    public const int MostOffered = 500;

    /// <summary>Fixed, and not what is installed, so that a package gives the same IDL on every machine.</summary>
    private static readonly string[] Consumers =
    [
        "net10.0", "net10.0-windows99.0", "net99.0", "net481",
        .. from version in (string[])["net10.0", "net99.0"]
           from platform in (string[])["windows", "android", "ios", "maccatalyst", "macos", "tvos", "browser", "tizen"]
           select $"{version}-{platform}99.0",
    ];

    /// <summary>What the SDK lets a modern project take from a package that has nothing else for it.</summary>
    private static readonly string[] Fallbacks = ["net461", "net462", "net47", "net471", "net472", "net48", "net481"];

    public static NuGetFramework Current => Parse(Consumers[0]);

    /// <summary>The other kinds of project whose packages can be extracted, in order.</summary>
    public static IEnumerable<string> OtherConsumers => Consumers.Skip(1);

    public static IEnumerable<NuGetFramework> WithFallbacks(NuGetFramework consumer)
    {
        bool isModern =
            consumer.Framework is FrameworkConstants.FrameworkIdentifiers.NetCoreApp or FrameworkConstants.FrameworkIdentifiers.NetStandard;
        return Fallbacks.Where(_ => isModern && consumer.Version.Major >= 2).Select(Parse).Prepend(consumer);
    }

    /// <summary>People leave out the version of a platform: <c>net10.0-windows</c> means <c>net10.0-windows7.0</c>.</summary>
    public static bool IsMeantBy(NuGetFramework framework, NuGetFramework said) =>
        !said.IsUnsupported && (framework == said || (said.HasPlatform && said.PlatformVersion == FrameworkConstants.EmptyVersion
            && framework.Version == said.Version && framework.Platform.Equals(said.Platform, StringComparison.OrdinalIgnoreCase)));

    public static NuGetFramework Parse(string name)
    {
        try
        {
            return NuGetFramework.Parse(name);
        }
        catch (Exception error) when (error is ArgumentException or FrameworkException or FormatException or OverflowException)
        {
            return NuGetFramework.UnsupportedFramework;
        }
    }

    public static string FolderNameOf(NuGetFramework framework)
    {
        try
        {
            return framework.GetShortFolderName();
        }
        catch (FrameworkException)
        {
            return framework.DotNetFrameworkName;
        }
    }

    public static ExtractionException NotOffered(string path, string requested, IEnumerable<string> offered) => ExtractionException.For(
        path,
        $"it has no assemblies for framework '{requested}'; it offers "
            + $"{string.Join(", ", offered.Distinct().Order(StringComparer.Ordinal).DefaultIfEmpty("none"))}");

    public static NuGetFramework? Nearest(NuGetFramework target, IEnumerable<NuGetFramework> offered) =>
        new FrameworkReducer().GetNearest(target, offered.Where(framework => !framework.IsUnsupported).Distinct().Take(MostOffered));

    /// <summary>Those of the folders, each named after a framework, that a current project can use.</summary>
    public static IEnumerable<string> NearestFirst(IEnumerable<string> folders)
    {
        List<(string Path, NuGetFramework Framework)> left = [.. folders.Select(folder => (folder, Parse(Path.GetFileName(folder))))];
        while (Nearest(Current, left.Select(each => each.Framework)) is { } nearest)
        {
            yield return left.Find(each => each.Framework == nearest).Path;
            left.RemoveAll(each => each.Framework == nearest);
        }
    }

    /// <summary>The first kind of project that can use any of the builds, with the one that it gets; failing that, the newest.</summary>
    public static (NuGetFramework Consumer, NuGetFramework Build) Best(IReadOnlyCollection<NuGetFramework> offered)
    {
        foreach (NuGetFramework consumer in Consumers.Select(Parse))
        {
            if (Nearest(consumer, offered) is { } build)
            {
                return (consumer, build);
            }
        }

        NuGetFramework newest = offered.OrderBy(each => each.IsUnsupported).ThenByDescending(each => each.Version).First();
        return (newest, newest);
    }
}
